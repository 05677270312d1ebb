import type { Channel, ImageByte } from "../api/types";
import { useInspect } from "../session/context";

const bits = [7, 6, 5, 4, 3, 2, 1, 0];

interface Props {
  bytes: ImageByte[];
  channels: Channel[];
}

function Lamp({ byte, bit, channel }: { byte: ImageByte; bit: number; channel: Channel | undefined }) {
  const inspect = useInspect();
  const on = ((byte.value >> bit) & 1) === 1;
  const forced = ((byte.forced >> bit) & 1) === 1;
  const label = [`${byte.address} bit ${bit}`, channel?.name, on ? "on" : "off", forced && "forced"]
    .filter(Boolean)
    .join(", ");
  return (
    // The keyboard reaches the same variables in the list below.
    <span
      role="img"
      class={`lamp ${on ? "on" : ""} ${forced ? "forced" : ""} ${channel ? "named" : ""}`}
      aria-label={label}
      title={label}
      onClick={() => channel && inspect(channel.name)}
    >
      {bit}
    </span>
  );
}

export function Lamps({ bytes, channels }: Props) {
  const channelAt = (position: number) =>
    channels.find((each) => {
      const start = each.byte * 8 + each.bit;
      return position >= start && position < start + each.bits;
    });
  return (
    <div>
      {bytes.map((byte) => (
        <div key={byte.byte} class="byte">
          <code class="muted">{byte.address}</code>
          <span class="graphic">
            {bits.map((bit) => (
              <Lamp key={bit} byte={byte} bit={bit} channel={channelAt(byte.byte * 8 + bit)} />
            ))}
          </span>
          <code class="live">16#{byte.value.toString(16).toUpperCase().padStart(2, "0")}</code>
        </div>
      ))}
    </div>
  );
}
