import type { Reading } from "../api/types";
import { Icon } from "./icon";

const tones: Partial<Record<string, string>> = { TRUE: "true", FALSE: "false" };

/** A value exactly as the controller spells it. It never becomes a number here, which would round it. */
export function Value({ reading }: { reading: Reading | undefined }) {
  if (!reading) {
    return <span class="value missing">…</span>;
  }
  const tone = Object.hasOwn(tones, reading.value) ? tones[reading.value] : "";
  return (
    <span class={`value live ${tone ?? ""} ${reading.forced ? "forced" : ""}`} title={reading.value}>
      {reading.forced && (
        <span role="img" aria-label="forced">
          <Icon name="force" />
        </span>
      )}
      {reading.value}
    </span>
  );
}
