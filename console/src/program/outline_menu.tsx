import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Outline } from "../api/types";
import { linkTo } from "../shell/route";
import { words } from "../widgets/format";
import { fullName, type Selection } from "./selection";

export function OutlineMenu({ outline, selection }: { outline: Outline; selection: Selection | undefined }) {
  const { files, pous } = outline;
  const groups = useMemo(
    () =>
      files.map(({ name: file }, number) => (
        <optgroup key={number} label={file}>
          {pous
            .filter((pou) => pou.file === number)
            .map((pou, index) => (
              <option key={index} value={linkTo("Program", { file, pou: fullName(pous, pou) })}>
                {fullName(pous, pou)} ({words(pou.kind)})
              </option>
            ))}
          <option value={linkTo("Program", { file })}>{file} (text only)</option>
        </optgroup>
      )),
    [files, pous],
  );

  const [chosen, setChosen] = useState("");
  useLayoutEffect(() => {
    if (selection) {
      const [file, pou] = [files[selection.file]?.name ?? "", pous[selection.pou ?? -1]];
      setChosen(linkTo("Program", pou ? { file, pou: fullName(pous, pou) } : { file }));
    }
  }, [files, pous, selection]);
  // While the next selection loads, the menu stays where the user has put it.
  const go = (link: string) => {
    setChosen(link);
    location.hash = link;
  };
  return (
    <label class="inline outline">
      Show
      <select value={chosen} onChange={(event) => go(event.currentTarget.value)}>
        {groups}
      </select>
    </label>
  );
}
