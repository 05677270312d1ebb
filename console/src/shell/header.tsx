import type { Status } from "../api/types";
import { useSession } from "../session/context";
import { Icon } from "../widgets/icon";
import { StatePill } from "../widgets/state_pill";
import { StopButton } from "../widgets/stop_button";
import { linkTo, pages, type Page } from "./route";
import { toggleTheme } from "./theme";

interface Props {
  page: Page;
  status: Status | undefined;
  /** Whether the status is fresh. */
  known: boolean;
}

export function Header({ page, status, known }: Props) {
  const { identity, logOut } = useSession();
  const troubled = status?.devices.filter((device) => device.enabled && (!device.online || device.problem)).length;
  return (
    <header class="top">
      <h1>
        <img src="/icon.svg" alt="Takt" width="26" height="26" />
        <span>{status?.program?.name ?? "Takt"}</span>
      </h1>
      <nav aria-label="Pages">
        {pages.map((each) => (
          <a key={each} href={linkTo(each)} aria-current={each === page ? "page" : undefined}>
            {each}
            {each === "Devices" && Boolean(troubled) && (
              <span class="count" title="Devices with a problem">
                {troubled}
              </span>
            )}
          </a>
        ))}
      </nav>
      <div role="status" aria-label="State">
        <StatePill state={known ? status?.state : undefined} />
      </div>
      <StopButton />
      <span class="who" title={`${identity.name} on ${location.host}`}>
        <span>{identity.name}</span> <span class="muted">{identity.role}</span>
      </span>
      <button class="plain" aria-label="Light or dark" title="Light or dark" onClick={toggleTheme}>
        <Icon name="theme" />
      </button>
      <button class="plain" aria-label="Log out" title="Log out" onClick={logOut}>
        <Icon name="leave" />
      </button>
    </header>
  );
}
