import { useState } from "preact/hooks";
import { useSubject } from "../live/use_subject";
import { FaultLink } from "../overview/fault_card";
import { ReleaseAllButton } from "../overview/forces_card";
import { useSession, useStatus } from "../session/context";
import { clockTime, counted } from "../widgets/format";
import { Icon } from "../widgets/icon";
import { linkTo } from "./route";

const forcesNamed = 12;

export function StaleBanner() {
  const { freshness } = useSession();
  useSubject(freshness);
  const { stale } = freshness;
  return (
    stale && (
      <div class="banner stale" role="alert">
        <Icon name="warning" />
        <strong>Values are stale</strong>
        <span class="text">
          Not updated since {clockTime(stale.since)}: {stale.problem}. The machine may be moving.
        </span>
      </div>
    )
  );
}

/** It cannot be dismissed. */
export function ForcesBanner() {
  const { forces } = useStatus();
  if (forces.length === 0) {
    return null;
  }
  return (
    <section class="banner forces" aria-label="Forces">
      <Icon name="force" />
      <a href={linkTo("Overview")}>
        <strong role="alert">{counted(forces.length, "force")} active</strong>
      </a>
      <span class="text">
        {forces.slice(0, forcesNamed).map(({ name, value }) => (
          <code key={name}>
            {name} = {value}
          </code>
        ))}
        {forces.length > forcesNamed && "…"}
      </span>
      <ReleaseAllButton />
    </section>
  );
}

export function FaultBanner() {
  const { fault } = useStatus();
  return (
    fault && (
      <div class="banner fault" role="alert">
        <Icon name="warning" />
        <strong>Fault</strong>
        <span class="text">{fault.message}</span>
        <FaultLink fault={fault} />
      </div>
    )
  );
}

export function ProgramChangeBanner() {
  const checksum = useStatus().program?.checksum;
  const [seen, setSeen] = useState(checksum);
  if (checksum === seen) {
    return null;
  }
  return (
    <div class="banner note" role="status">
      <strong>Program changed</strong>
      <span class="text">Another program has been loaded, and this page now shows that one.</span>
      <button onClick={() => setSeen(checksum)}>Dismiss</button>
    </div>
  );
}
