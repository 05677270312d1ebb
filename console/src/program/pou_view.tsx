import { useMemo, useState } from "preact/hooks";
import type { Outline } from "../api/types";
import { ChartView } from "../chart/chart_view";
import { useStatus } from "../session/context";
import { usesByLine } from "./pieces";
import { shownLine, type Selection } from "./selection";
import { SourceView, type Target } from "./source_view";

const views = ["Both", "Chart", "Source"] as const;

interface Props {
  outline: Outline;
  selection: Selection;
  wishedInstance: string | null;
}

export function PouView({ outline, selection, wishedInstance }: Props) {
  const { source, details } = selection;
  const [detail] = details;
  const pou = outline.pous[selection.pou ?? -1];
  const instances = detail?.instances ?? [];
  // Rather no values than those of another instance than the one that was asked for.
  const [instance, setInstance] = useState(() =>
    wishedInstance ? instances.find((each) => each.toUpperCase() === wishedInstance.toUpperCase()) : instances[0],
  );
  const [view, setView] = useState<(typeof views)[number]>("Both");
  const [target, setTarget] = useState<Target>({ line: selection.line, marked: false });
  const uses = useMemo(() => usesByLine(details, instance), [details, instance]);
  const { fault } = useStatus();
  const chart = view === "Source" ? undefined : detail?.chart;
  const showLine = (line: number) => {
    setTarget({ line, marked: true });
    setView("Both");
  };

  return (
    <>
      <div class="toolbar">
        {instances.length > 0 && (
          <label class="inline">
            Instance
            <select value={instance ?? ""} onChange={(event) => setInstance(event.currentTarget.value || undefined)}>
              {instances.map((each) => (
                <option key={each}>{each}</option>
              ))}
              <option value="">None</option>
            </select>
          </label>
        )}
        <span class="muted grow">
          {detail?.truncated && "Further instances are not listed. "}
          {pou && instances.length === 0 && "It has no instance, so only global variables have values. "}
        </span>
        {detail?.chart && (
          <div class="segments" role="group" aria-label="View">
            {views.map((each) => (
              <button key={each} aria-pressed={each === view} onClick={() => setView(each)}>
                {each}
              </button>
            ))}
          </div>
        )}
      </div>
      <div class="panes">
        {chart && <ChartView chart={chart} instance={instance} onShowLine={showLine} />}
        {view !== "Chart" && (
          <SourceView
            source={source}
            translated={outline.files[selection.file]?.translated ?? false}
            uses={uses}
            range={pou && [pou.first_line, pou.last_line]}
            target={target}
            faultLine={fault?.file === source.name ? shownLine(source, fault.line) : 0}
          />
        )}
      </div>
    </>
  );
}
