import type { Role } from "../api/types";
import { useSubject } from "../live/use_subject";
import { useSession } from "./context";

const ranks: Role[] = ["view", "operate", "engineer", "local"];

/** Why this token may not do what needs the role, if it may not. */
export function useRoleObstacle(needs: Role): string | undefined {
  const { role } = useSession().identity;
  return ranks.indexOf(role) < ranks.indexOf(needs) ? `Needs the role ${needs}; this token has ${role}` : undefined;
}

/** The same for what may move the machine, which nobody should decide on from old values. */
export function useMotionObstacle(needs: Role): string | undefined {
  const { freshness } = useSession();
  useSubject(freshness);
  return useRoleObstacle(needs) ?? (freshness.stale ? "Not while the values are stale" : undefined);
}
