import type { Edge, Trigger } from "../api/types";
import { useCommand } from "../live/hooks";
import { useStatus } from "../session/context";
import { Card } from "../widgets/card";
import { GuardedButton } from "../widgets/guarded_button";
import { Icon } from "../widgets/icon";
import { Problem } from "../widgets/problem";
import type { TrendDesk } from "./trend_desk";
import { VariablePicker } from "./variable_picker";

const edges: Edge[] = ["rising", "falling", "either"];

function TriggerFields({ desk }: { desk: TrendDesk }) {
  const { variables, trigger } = desk.settings;
  const change = (part: Partial<Trigger>) => desk.change({ trigger: { ...trigger, ...part } });
  const isBoolean = (name: string) => variables.find((each) => each.name === name)?.kind === "boolean";
  const samples = (key: "before" | "after") => (
    <label class="field">
      Samples {key}
      <input
        type="number"
        min="0"
        defaultValue={trigger[key]}
        onInput={(event) => change({ [key]: event.currentTarget.valueAsNumber })}
      />
    </label>
  );
  return (
    <>
      <label class="field wide">
        Trigger
        <select
          value={trigger.name}
          onChange={({ currentTarget: { value: name } }) => change({ name, level: isBoolean(name) ? "TRUE" : "" })}
        >
          <option value="">None</option>
          {variables.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      {trigger.name && (
        <>
          <label class="field">
            Edge
            <select value={trigger.edge} onChange={(event) => change({ edge: event.currentTarget.value as Edge })}>
              {edges.map((edge) => (
                <option key={edge}>{edge}</option>
              ))}
            </select>
          </label>
          <label class="field">
            Level
            <input
              type="text"
              spellcheck={false}
              disabled={isBoolean(trigger.name)}
              value={trigger.level}
              onInput={(event) => change({ level: event.currentTarget.value })}
            />
          </label>
          {samples("before")}
          {samples("after")}
        </>
      )}
    </>
  );
}

function obstacleOf({ variables, trigger }: TrendDesk["settings"]): string | undefined {
  if (variables.length === 0) {
    return "Add a variable first";
  }
  if (trigger.name && !trigger.level.trim()) {
    return "Give the trigger's level";
  }
  const whole = [trigger.before, trigger.after].every((count) => Number.isInteger(count) && count >= 0);
  return trigger.name && !whole ? "Give whole numbers of samples" : undefined;
}

export function TrendForm({ desk }: { desk: TrendDesk }) {
  const { tasks } = useStatus();
  const { variables, task } = desk.settings;
  const { run, busy, error } = useCommand();
  const full = desk.obstacleTo({ name: "", kind: "boolean" });
  const sampling = desk.run?.poller !== undefined;
  return (
    <Card title="Trend" class="trend-form">
      <div class="fields">
        <div class="wide">
          {full ? <p class="muted">{full}.</p> : <VariablePicker onPick={(each) => desk.choose(each)} />}
        </div>
        <ul class="chosen wide" aria-label="Chosen variables" hidden={variables.length === 0}>
          {variables.map((variable) => (
            <li key={variable.name}>
              <code class="grow">{variable.name}</code>
              <button
                class="plain small"
                aria-label={`Remove ${variable.name}`}
                onClick={() => desk.change({ variables: variables.filter((each) => each !== variable) })}
              >
                <Icon name="close" />
              </button>
            </li>
          ))}
        </ul>
        {(tasks.length > 1 || task) && (
          <label class="field wide">
            Task
            <select value={task} onChange={(event) => desk.change({ task: event.currentTarget.value })}>
              <option value="">The most urgent cyclic one</option>
              {tasks.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        <TriggerFields desk={desk} />
      </div>
      <Problem error={error} />
      <div class="buttons">
        <GuardedButton
          class="primary"
          obstacle={busy ? "Waiting for the controller" : obstacleOf(desk.settings)}
          onClick={() => run(() => desk.start())}
        >
          <Icon name="trend" /> {sampling ? "Restart trend" : "Start trend"}
        </GuardedButton>
        <GuardedButton obstacle={sampling ? undefined : "No trend is running"} onClick={() => desk.stop()}>
          End trend
        </GuardedButton>
      </div>
    </Card>
  );
}
