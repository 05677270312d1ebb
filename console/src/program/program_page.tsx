import { useCallback } from "preact/hooks";
import type { Outline } from "../api/types";
import { useAnswer } from "../live/hooks";
import { useProgram } from "../session/context";
import { Pending } from "../widgets/problem";
import { OutlineMenu } from "./outline_menu";
import { PouView } from "./pou_view";
import { select } from "./selection";

function Sources({ outline, parameters }: { outline: Outline; parameters: URLSearchParams }) {
  const program = useProgram();
  const [pou, file, line] = [parameters.get("pou"), parameters.get("file"), Number(parameters.get("line")) || 0];
  const { value, error } = useAnswer(
    useCallback(() => select(program, outline, { pou, file, line }), [program, outline, pou, file, line]),
  );
  return (
    <div class="page program">
      <OutlineMenu outline={outline} selection={value} />
      {value ? (
        <PouView
          key={parameters.toString()}
          outline={outline}
          selection={value}
          wishedInstance={parameters.get("instance")}
        />
      ) : (
        <Pending error={error} />
      )}
    </div>
  );
}

export function ProgramPage({ parameters }: { parameters: URLSearchParams }) {
  const { value, error } = useAnswer(useProgram().outline);
  if (!value) {
    return <Pending error={error} />;
  }
  return value.files.length > 0 ? (
    <Sources outline={value} parameters={parameters} />
  ) : (
    <p class="empty">This program was loaded without its sources.</p>
  );
}
