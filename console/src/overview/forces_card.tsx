import { useSession, useStatus } from "../session/context";
import { Card } from "../widgets/card";
import { ConfirmedButton, type Choice } from "../widgets/confirmed_button";
import { Value } from "../widgets/value";

function useRelease(): (label: string, body: object) => [Choice] {
  const { client } = useSession();
  const effect = "The program and the devices take over again. The machine may move.";
  return (label, body) => [{ label, effect, needs: "engineer", command: () => client.command("unforce", body) }];
}

export function ReleaseAllButton() {
  return (
    <ConfirmedButton question="Release all forces?" choices={useRelease()("Release all", { all: true })}>
      Release all…
    </ConfirmedButton>
  );
}

export function ForcesCard() {
  const release = useRelease();
  return (
    <Card title="Forced variables" class="forces-card">
      <ul class="rows">
        {useStatus().forces.map(({ name, value }) => (
          <li key={name}>
            <code class="grow">{name}</code>
            <Value reading={{ value, forced: true }} />
            <ConfirmedButton
              class="small"
              question={`Release ${name}?`}
              choices={release("Release", { names: [name] })}
            >
              Release…
            </ConfirmedButton>
          </li>
        ))}
      </ul>
    </Card>
  );
}
