import type { DeviceState } from "../api/types";
import { words } from "../widgets/format";

function verdict({ enabled, online, problem }: DeviceState): [tone: string, word: string] {
  if (!enabled) {
    return ["idle", "switched off"];
  }
  if (online) {
    return problem ? ["warn", "faulty"] : ["good", "online"];
  }
  return problem ? ["bad", "offline"] : ["idle", "starting"];
}

/** `state` is more exact than what the status tells. */
export function DevicePill({ device }: { device: DeviceState & { state?: string } }) {
  const [tone, word] = verdict(device);
  return <span class={`pill live ${tone}`}>{words(device.state ?? word)}</span>;
}
