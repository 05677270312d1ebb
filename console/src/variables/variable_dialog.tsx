import { useCallback, useState } from "preact/hooks";
import { canTrend } from "../api/kinds";
import type { Variable } from "../api/types";
import { useAnswer, useCommand, useValues } from "../live/hooks";
import { useProgram, useSession } from "../session/context";
import { useMotionObstacle } from "../session/permission";
import { linkTo } from "../shell/route";
import { Dialog } from "../widgets/dialog";
import { GuardedButton } from "../widgets/guarded_button";
import { Icon } from "../widgets/icon";
import { Pending, Problem } from "../widgets/problem";
import { Value } from "../widgets/value";

/** The controller lists no more, so there may be others. */
const mostEnumerators = 256;

const examples: Partial<Record<Variable["kind"], string>> = {
  integer: "-5",
  bits: "16#FF",
  real: "1.5",
  duration: "T#1s500ms",
  date: "D#2024-02-29",
  time_of_day: "TOD#08:30:00",
  date_and_time: "DT#2024-02-29-08:30:00",
  character: "'a'",
  string: "'text'",
};

interface EntryProps {
  variable: Variable;
  text: string;
  onChange: (text: string) => void;
}

/** It is in no form, so Enter alone neither writes nor forces. */
function Entry({ variable, text, onChange }: EntryProps) {
  const listed = variable.kind === "boolean" ? ["FALSE", "TRUE"] : variable.enumerators;
  const choices = listed && listed.length < mostEnumerators ? listed : undefined;
  const example = examples[variable.kind];
  return (
    <label class="field">
      New value
      {choices ? (
        <select value={text} onChange={(event) => onChange(event.currentTarget.value)}>
          <option value="">Choose…</option>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          type="text"
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          placeholder={example && `such as ${example}`}
          value={text}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </label>
  );
}

function Editor({ variable, onDone }: { variable: Variable; onDone: () => void }) {
  const { client, trends } = useSession();
  const { name } = variable;
  const reading = useValues([name]).get(name);
  const [text, setText] = useState("");
  const { run, busy, error } = useCommand();
  const send = (route: string, body: object) => () => run(() => client.command(route, body), onDone);
  const values = [{ name, value: text.trim() }];

  const waiting = busy ? "Waiting for the controller" : undefined;
  const unfit = !variable.writable ? "It is read-only" : text.trim() === "" ? "Give a new value first" : waiting;
  const notOperator = useMotionObstacle("operate");
  const notEngineer = useMotionObstacle("engineer");
  const addToTrend = () => {
    trends.choose(variable);
    location.hash = linkTo("Trends");
    onDone();
  };

  return (
    <>
      <dl class="facts">
        <dt>Value</dt>
        <dd class="present">
          <Value reading={reading} />
        </dd>
        <dt>Type</dt>
        <dd>
          <code>{variable.type}</code> {variable.address && <code class="muted">at {variable.address}</code>}
        </dd>
      </dl>
      {variable.writable && <Entry variable={variable} text={text} onChange={setText} />}
      <div class="choice">
        <p>Set it once. The program may change it again.</p>
        <GuardedButton
          obstacle={notOperator ?? (reading?.forced ? "It is forced" : unfit)}
          onClick={send("write", { values })}
        >
          Write
        </GuardedButton>
      </div>
      <div class="choice">
        <p>Hold it at that value until it is released.</p>
        <GuardedButton class="forcing" obstacle={notEngineer ?? unfit} onClick={send("force", { values })}>
          <Icon name="force" /> Force
        </GuardedButton>
      </div>
      {reading?.forced && (
        <div class="choice">
          <p>End the force. The machine may move.</p>
          <GuardedButton obstacle={notEngineer ?? waiting} onClick={send("unforce", { names: [name] })}>
            Release
          </GuardedButton>
        </div>
      )}
      {canTrend(variable) && (
        <div class="choice">
          <p>Sample it in every scan.</p>
          <GuardedButton obstacle={trends.obstacleTo(variable)} onClick={addToTrend}>
            <Icon name="trend" /> Trend
          </GuardedButton>
        </div>
      )}
      <Problem error={error} />
    </>
  );
}

export function VariableDialog({ name, onClose }: { name: string; onClose: () => void }) {
  const program = useProgram();
  const { value, error } = useAnswer(useCallback(() => program.children(name, 0, 1), [program, name]));
  return (
    <Dialog title={name} onClose={onClose}>
      {value?.variable ? <Editor variable={value.variable} onDone={onClose} /> : <Pending error={error} />}
    </Dialog>
  );
}
