import { useCallback } from "preact/hooks";
import type { Recording } from "../api/types";
import { useCommand, usePoller } from "../live/hooks";
import { useSession, useStatus } from "../session/context";
import { useRoleObstacle } from "../session/permission";
import { Card } from "../widgets/card";
import { bytes } from "../widgets/format";
import { GuardedButton } from "../widgets/guarded_button";
import { Icon } from "../widgets/icon";
import { Problem } from "../widgets/problem";
import { saveFile } from "../widgets/save_file";

const period = 2_000;

export function RecordingsCard() {
  const { client } = useSession();
  const { program } = useStatus();
  // A disk that fails says nothing about the values on the page, so this does not count for their freshness.
  const list = usePoller(
    useCallback(() => client.ask<{ recordings: Recording[] }>("recordings"), [client]),
    period,
  );
  const { run, busy, error } = useCommand();
  const waiting = busy ? "Waiting for the controller" : undefined;
  const obstacle = useRoleObstacle("operate") ?? (program ? waiting : "There is no program");
  const download = async (name: string) => saveFile(name, await client.download(`recording?name=${name}`));

  const save = (
    <GuardedButton
      class="small"
      obstacle={obstacle}
      onClick={() =>
        run(
          () => client.command("recordings"),
          () => list.refresh(),
        )
      }
    >
      Save now
    </GuardedButton>
  );
  return (
    <Card title="Recordings" tools={save}>
      <Problem error={error} />
      {list.problem && <p class="problem">This list is not up to date: {list.problem}</p>}
      <ul class="rows bounded">
        {list.value?.recordings.map(({ name, size }) => (
          <li key={name}>
            <code class="grow">{name}</code>
            <span class="muted">{bytes(size)}</span>
            <button
              class="plain small"
              aria-label={`Download ${name}`}
              title="Download"
              onClick={() => run(() => download(name))}
            >
              <Icon name="download" />
            </button>
          </li>
        ))}
      </ul>
      <p class="muted footnote">
        A fault saves the last scans by itself. <code>takt replay</code> runs them again.
      </p>
    </Card>
  );
}
