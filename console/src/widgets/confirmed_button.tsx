import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Role } from "../api/types";
import { useCommand } from "../live/hooks";
import { useMotionObstacle } from "../session/permission";
import { Dialog } from "./dialog";
import { GuardedButton } from "./guarded_button";
import { Problem } from "./problem";

export interface Choice {
  label: string;
  /** What it does to the machine. */
  effect: string;
  needs: Role;
  command: () => Promise<unknown>;
}

interface Props {
  question: string;
  /** The first needs the lowest role. */
  choices: [Choice, ...Choice[]];
  obstacle?: string | undefined;
  class?: string;
  children: ComponentChildren;
}

function Option({ choice, obstacle, onClick }: { choice: Choice; obstacle: string | undefined; onClick: () => void }) {
  // The second half of a double click on what opened the dialog is no answer.
  const answer = (event: MouseEvent) => event.detail <= 1 && onClick();
  return (
    <div class="choice">
      <p>{choice.effect}</p>
      <GuardedButton obstacle={useMotionObstacle(choice.needs) ?? obstacle} onClick={answer}>
        {choice.label}
      </GuardedButton>
    </div>
  );
}

function Question({ question, choices, obstacle, onClose }: Omit<Props, "children"> & { onClose: () => void }) {
  const { run, busy, error } = useCommand();
  return (
    <Dialog title={question} onClose={onClose}>
      {choices.map((choice) => (
        <Option
          key={choice.label}
          choice={choice}
          obstacle={busy ? "Waiting for the controller" : obstacle}
          onClick={() => run(choice.command, onClose)}
        />
      ))}
      <Problem error={error} />
    </Dialog>
  );
}

/** For what may move the machine: the button only opens a question. */
export function ConfirmedButton({ children, class: classes = "", ...props }: Props) {
  const [open, setOpen] = useState(false);
  const obstacle = useMotionObstacle(props.choices[0].needs) ?? props.obstacle;
  return (
    <>
      <GuardedButton class={classes} obstacle={obstacle} onClick={() => setOpen(true)}>
        {children}
      </GuardedButton>
      {open && <Question {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
