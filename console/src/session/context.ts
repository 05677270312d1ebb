import { createContext, type Context } from "preact";
import { useContext } from "preact/hooks";
import type { Client } from "../api/client";
import type { Program } from "../api/program";
import type { Identity, Status } from "../api/types";
import type { Freshness } from "../live/freshness";
import type { Watchlist } from "../live/watchlist";
import type { TrendDesk } from "../trends/trend_desk";

/** What lasts from login to logout. */
export interface Session {
  client: Client;
  identity: Identity;
  freshness: Freshness;
  trends: TrendDesk;
  logOut: () => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);
export const StatusContext = createContext<Status | undefined>(undefined);
export const ProgramContext = createContext<{ program: Program; watchlist: Watchlist } | undefined>(undefined);
/** Opens the dialog of the variable with that name. */
export const InspectContext = createContext<((name: string) => void) | undefined>(undefined);

function useProvided<T>(context: Context<T | undefined>): T {
  const value = useContext(context);
  if (value === undefined) {
    throw new Error("a component is used outside its context");
  }
  return value;
}

export const useSession = () => useProvided(SessionContext);
export const useStatus = () => useProvided(StatusContext);
export const useProgram = () => useProvided(ProgramContext).program;
export const useWatchlist = () => useProvided(ProgramContext).watchlist;
export const useInspect = () => useProvided(InspectContext);
