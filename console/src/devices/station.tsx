import type { Channel, Device, Reading } from "../api/types";
import { useInspect, useSession } from "../session/context";
import { Figure } from "../widgets/card";
import { ConfirmedButton } from "../widgets/confirmed_button";
import { count, words } from "../widgets/format";
import { rove } from "../widgets/roving";
import { Value } from "../widgets/value";
import { DevicePill } from "./device_pill";
import { Lamps } from "./lamps";

const bytesAtFirst = 8;
const channelsAtFirst = 32;
const areas = [
  { area: "input", title: "Inputs", key: "inputs" },
  { area: "output", title: "Outputs", key: "outputs" },
] as const;
const errorCounter = /retries|timeouts|damaged|rejections|losses|errors|dropped/;

interface Props {
  device: Device;
  values: ReadonlyMap<string, Reading>;
  /** Otherwise only its first bytes and variables are shown. */
  whole: boolean;
  onToggle: () => void;
}

function Switch({ device: { name, enabled } }: { device: Device }) {
  const { client } = useSession();
  const label = enabled ? "Switch off" : "Switch on";
  const effect = enabled
    ? "The controller stops talking to it, and the program loses its inputs."
    : "Its outputs follow the program again. The machine may move.";
  const command = () => client.command("device", { name, enabled: !enabled });
  return (
    <ConfirmedButton
      // A question that is open must not turn into its opposite.
      key={label}
      class="small"
      question={`${label} ${name}?`}
      choices={[{ label, effect, needs: "engineer", command }]}
    >
      {label}…
    </ConfirmedButton>
  );
}

export const channelsShown = (device: Device, whole: boolean) =>
  device.variables.slice(0, whole ? undefined : channelsAtFirst);

function Channels({ channels, values }: { channels: Channel[]; values: Props["values"] }) {
  const inspect = useInspect();
  return (
    <div class="channels" role="group" aria-label="Variables" tabIndex={0} onKeyDown={rove}>
      {channels.map(({ name, address }) => (
        <button key={`${name} ${address}`} tabIndex={-1} data-rove onClick={() => inspect(name)}>
          <code class="muted">{address}</code>
          <code class="grow">{name}</code>
          <Value reading={values.get(name)} />
        </button>
      ))}
    </div>
  );
}

export function Station({ device, values, whole, onToggle }: Props) {
  const long =
    Math.max(device.inputs.length, device.outputs.length) > bytesAtFirst || device.variables.length > channelsAtFirst;
  return (
    <article class="card station" aria-label={device.name} data-online={device.online}>
      <header>
        {device.address !== null && (
          <span class="address" title="Address">
            {device.address}
          </span>
        )}
        <h3 class="grow">
          {device.name} <span class="muted">{device.model}</span>
        </h3>
        <DevicePill device={device} />
        <Switch device={device} />
      </header>
      {device.problem && (
        <p class="problem live">
          {device.problem}
          {device.hint && <span class="hint">{device.hint}</span>}
        </p>
      )}
      <div class="image">
        {areas.map(({ area, title, key }) => {
          const channels = channelsShown(device, whole).filter((channel) => channel.area === area);
          return (
            device[key].length + channels.length > 0 && (
              <div key={area}>
                <h4>{title}</h4>
                <Lamps
                  bytes={device[key].slice(0, whole ? undefined : bytesAtFirst)}
                  channels={device.variables.filter((channel) => channel.area === area)}
                />
                {channels.length > 0 && <Channels channels={channels} values={values} />}
              </div>
            )
          );
        })}
      </div>
      {(long || device.truncated) && (
        <p class="footnote muted">
          <button class="small" aria-expanded={whole} onClick={onToggle}>
            {whole ? "Show less" : "Show all"}
          </button>{" "}
          {whole && device.truncated && "The device has more than the controller lists here."}
        </p>
      )}
      <dl class="figures">
        {Object.entries(device.counters).map(([name, number]) => (
          <Figure key={name} label={words(name)} alarming={number > 0 && errorCounter.test(name)}>
            {count(number)}
          </Figure>
        ))}
      </dl>
    </article>
  );
}
