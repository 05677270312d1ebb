import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Bus } from "../api/types";
import { useLive, useValues } from "../live/hooks";
import { useProgram } from "../session/context";
import { count, words } from "../widgets/format";
import { Pending } from "../widgets/problem";
import { channelsShown, Station } from "./station";

const period = 200;

const kinds: Partial<Record<string, string>> = {
  profibus: "PROFIBUS",
  modbus_tcp: "Modbus TCP",
  modbus_rtu: "Modbus RTU",
  modbus_ascii: "Modbus ASCII",
  modbus_server: "Modbus server",
  mqtt: "MQTT",
};

function BusSection({ bus, children }: { bus: Bus; children: ComponentChildren }) {
  const title = kinds[bus.kind] ?? words(bus.kind);
  return (
    <section class="bus" aria-label={`${title} ${bus.name}`}>
      <header>
        <h2>{title}</h2>
        <code>{bus.name}</code>
        {bus.mode && <span class={`pill live ${bus.mode === "OPERATE" ? "good" : "warn"}`}>{bus.mode}</span>}
        {bus.baud !== null && <span class="muted">{bus.baud / 1000} kbit/s</span>}
        {bus.masters.length > 0 && <span class="muted live">master at {bus.masters.join(", ")}</span>}
        {Object.entries(bus.counters).map(([name, number]) => (
          <span key={name} class="muted live">
            {words(name)} {count(number)}
          </span>
        ))}
        {bus.outputs_safe && <span class="pill live warn">outputs are safe</span>}
      </header>
      <div class="stations">{children} </div>
    </section>
  );
}

export function DevicesPage() {
  const buses = useLive(useProgram().buses, period).value;
  const [whole, setWhole] = useState<string[]>([]);
  const toggle = (name: string) =>
    setWhole(whole.includes(name) ? whole.filter((each) => each !== name) : [...whole, name]);
  const channels = buses
    ?.flatMap((bus) => bus.devices)
    .flatMap((each) => channelsShown(each, whole.includes(each.name)));
  const values = useValues(channels?.map((channel) => channel.name) ?? []);
  if (!buses) {
    return <Pending error={undefined} />;
  }
  if (buses.length === 0) {
    return <p class="empty">This program has no field devices.</p>;
  }
  return (
    <div class="page devices">
      {buses.map((bus, index) => (
        <BusSection key={index} bus={bus}>
          {bus.devices.map((device) => (
            <Station
              key={device.name}
              device={device}
              values={values}
              whole={whole.includes(device.name)}
              onToggle={() => toggle(device.name)}
            />
          ))}
        </BusSection>
      ))}
    </div>
  );
}
