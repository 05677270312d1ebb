import type { Status } from "../api/types";

const tones = { RUN: "good", STOP: "warn", FAULT: "bad", EMPTY: "idle" };

export function StatePill({ state }: { state: Status["state"] | undefined }) {
  return <span class={`pill state ${state ? tones[state] : "idle"}`}>{state ?? "UNKNOWN"}</span>;
}
