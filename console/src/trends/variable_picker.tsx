import { useCallback, useState } from "preact/hooks";
import { canTrend } from "../api/kinds";
import type { Variable } from "../api/types";
import { useAnswer } from "../live/hooks";
import { useProgram } from "../session/context";
import { useSettled } from "../variables/use_settled";
import { Problem } from "../widgets/problem";

const searched = 200;
const offered = 8;

export function VariablePicker({ onPick }: { onPick: (variable: Variable) => void }) {
  const program = useProgram();
  const [typed, setTyped] = useState("");
  const [cursor, setCursor] = useState(0);
  const text = useSettled(typed.trim());
  const { value, error } = useAnswer(
    useCallback(async () => (text ? (await program.search(text, searched)).matches : undefined), [program, text]),
  );
  const isExact = (variable: Variable) => Number(variable.name.toUpperCase() === text.toUpperCase());
  // What was found for an earlier text is not offered, or a quick Enter would pick from that.
  const matches = text === typed.trim() ? value?.filter(canTrend) : undefined;
  const options = matches?.sort((a, b) => isExact(b) - isExact(a)).slice(0, offered) ?? [];

  const type = (next: string) => {
    setTyped(next);
    setCursor(0);
  };
  const pick = (variable: Variable | undefined) => {
    if (variable) {
      onPick(variable);
      type("");
    }
  };
  const keys: Partial<Record<string, () => void>> = {
    ArrowDown: () => setCursor(Math.max(0, Math.min(options.length - 1, cursor + 1))),
    ArrowUp: () => setCursor(Math.max(0, cursor - 1)),
    Enter: () => pick(options[cursor]),
    Escape: () => type(""),
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (keys[event.key]) {
      event.preventDefault();
      keys[event.key]?.();
    }
  };

  return (
    <div class="picker">
      <input
        type="text"
        role="combobox"
        aria-label="Add a variable"
        aria-controls="matches"
        aria-expanded={options.length > 0}
        aria-activedescendant={options.length > 0 ? `match-${cursor}` : undefined}
        placeholder="Add a variable…"
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        value={typed}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <ul id="matches" role="listbox" aria-label="Matches" hidden={options.length === 0}>
        {options.map((variable, index) => (
          <li
            key={variable.name}
            id={`match-${index}`}
            role="option"
            aria-selected={index === cursor}
            onClick={() => pick(variable)}
          >
            <code class="grow">{variable.name}</code> <code class="muted">{variable.type}</code>
          </li>
        ))}
      </ul>
      {matches?.length === 0 && <p class="muted">No BOOL, number, time or enumeration has that name.</p>}
      <Problem error={error} />
    </div>
  );
}
