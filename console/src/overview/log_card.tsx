import { useCallback, useMemo, useState } from "preact/hooks";
import type { LogEntry } from "../api/types";
import { useLive } from "../live/hooks";
import { useSession } from "../session/context";
import { Card } from "../widgets/card";
import { dateAndTime } from "../widgets/format";

const period = 1_000;
const few = 100;
const all = 1_000;

export function LogCard() {
  const { client } = useSession();
  const [limit, setLimit] = useState(few);
  const [problemsOnly, setProblemsOnly] = useState(false);
  const entries = useLive(
    useCallback(() => client.ask<{ entries: LogEntry[] }>(`logs?limit=${limit}`), [client, limit]),
    period,
  ).value?.entries;
  const rows = useMemo(
    () =>
      entries
        ?.filter((entry) => !problemsOnly || entry.severity !== "info")
        .reverse()
        .map((entry) => (
          <li key={entry.number} class={entry.severity}>
            <time title={entry.time}>{dateAndTime(new Date(entry.time))}</time>
            <span class="grow">
              {entry.severity !== "info" && <strong>{entry.severity}: </strong>}
              {entry.message}
            </span>
            <span class="muted">{entry.who}</span>
          </li>
        )),
    [entries, problemsOnly],
  );
  const filter = (
    <label class="check">
      <input type="checkbox" checked={problemsOnly} onChange={() => setProblemsOnly(!problemsOnly)} /> Problems only
    </label>
  );
  return (
    <Card title="Log" class="log" tools={filter}>
      <ol class="rows bounded" tabIndex={0} aria-label="Entries, newest first">
        {rows}
        {entries?.length === few && limit === few && (
          <li>
            <button class="small" onClick={() => setLimit(all)}>
              Show older entries
            </button>
          </li>
        )}
      </ol>
    </Card>
  );
}
