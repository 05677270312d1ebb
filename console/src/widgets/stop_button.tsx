import { useCommand } from "../live/hooks";
import { useSession } from "../session/context";
import { useRoleObstacle } from "../session/permission";
import { GuardedButton } from "./guarded_button";
import { Icon } from "./icon";
import { Problem } from "./problem";

/** It asks nothing, and works whatever state the page believes the controller to be in. */
export function StopButton() {
  const { client } = useSession();
  const { run, error, busy, dismiss } = useCommand();
  return (
    <span class="stop" aria-busy={busy}>
      <GuardedButton
        class="danger"
        obstacle={useRoleObstacle("operate")}
        onClick={() => run(() => client.command("stop"))}
      >
        <Icon name="stop" /> Stop
      </GuardedButton>
      {error && (
        <div class="card popover">
          <strong>The stop is not confirmed</strong>
          <Problem error={error} />
          <button onClick={dismiss}>Dismiss</button>
        </div>
      )}
    </span>
  );
}
