import type { Role } from "../api/types";
import { useSubject } from "../live/use_subject";
import { useSession, useStatus } from "../session/context";
import { Card } from "../widgets/card";
import { ConfirmedButton, type Choice } from "../widgets/confirmed_button";
import { Icon } from "../widgets/icon";
import { StatePill } from "../widgets/state_pill";
import { StopButton } from "../widgets/stop_button";

const states = {
  EMPTY: { meaning: "There is no program.", noStart: "There is no program", noReset: "There is no program" },
  STOP: { meaning: "Tasks stand still; outputs are safe.", noStart: undefined, noReset: undefined },
  RUN: { meaning: "Outputs follow the program.", noStart: "It is running", noReset: undefined },
  FAULT: { meaning: "Stopped by a fault; outputs are safe.", noStart: "Reset the fault first", noReset: undefined },
};

export function ControllerCard() {
  const { client, freshness } = useSession();
  useSubject(freshness);
  const { state, program, forces } = useStatus();
  const { meaning, noStart, noReset } = states[state];
  const choice = (label: string, route: string, needs: Role, effect: string): Choice => ({
    label,
    needs,
    effect,
    command: () => client.command(route),
  });
  return (
    <Card title="Controller" class="controller">
      <div class="summary">
        <StatePill state={freshness.stale ? undefined : state} />
        <span>{freshness.stale ? `It was last seen in ${state}.` : meaning}</span>
      </div>
      {program && (
        <dl class="facts">
          <dt>Program</dt>
          <dd>{program.name}</dd>
          <dt>Checksum</dt>
          <dd title={program.checksum}>
            <code>{program.checksum.slice(0, 16)}</code>
          </dd>
        </dl>
      )}
      <div class="buttons">
        <ConfirmedButton
          class="primary"
          question={forces.length > 0 ? "Start the machine, with forces active?" : "Start the machine?"}
          obstacle={noStart}
          choices={[
            choice("Start", "start", "operate", "Go on with the variables as they are."),
            choice("Warm start", "start?warm=true", "operate", "Initialise the variables, except the retained ones."),
            choice("Cold start", "start?cold=true", "engineer", "Initialise all variables. Retained data is lost."),
          ]}
        >
          <Icon name="start" /> Start…
        </ConfirmedButton>
        <StopButton />
        <ConfirmedButton
          question="Reset the program?"
          obstacle={noReset}
          choices={[
            choice("Reset", "reset", "operate", "Stop, and initialise the variables, except the retained ones."),
            choice(
              "Cold reset",
              "reset?cold=true",
              "engineer",
              "Stop, and initialise all variables. Retained data is lost.",
            ),
          ]}
        >
          <Icon name="reset" /> Reset…
        </ConfirmedButton>
      </div>
    </Card>
  );
}
