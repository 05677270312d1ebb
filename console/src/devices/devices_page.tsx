import type { Bus } from "../api/types";
import { useLive } from "../live/hooks";
import { useProgram } from "../session/context";
import { count, words } from "../widgets/format";
import { Pending } from "../widgets/problem";
import { Station } from "./station";

const period = 200;

const kinds: Partial<Record<string, string>> = {
  profibus: "PROFIBUS",
  modbus_tcp: "Modbus TCP",
  modbus_rtu: "Modbus RTU",
  modbus_server: "Modbus server",
  mqtt: "MQTT",
};

function BusSection({ bus }: { bus: Bus }) {
  const title = kinds[bus.kind] ?? words(bus.kind);
  return (
    <section class="bus" aria-label={`${title} ${bus.name}`}>
      <header>
        <h2>{title}</h2>
        <code>{bus.name}</code>
        {bus.mode && <span class={`pill live ${bus.mode === "OPERATE" ? "good" : "warn"}`}>{bus.mode}</span>}
        {bus.baud !== null && <span class="muted">{bus.baud / 1000} kbit/s</span>}
        {bus.masters.length > 0 && <span class="muted live">masters {bus.masters.join(", ")}</span>}
        {Object.entries(bus.counters).map(([name, number]) => (
          <span key={name} class="muted live">
            {words(name)} {count(number)}
          </span>
        ))}
        {bus.outputs_safe && <span class="pill live warn">outputs are safe</span>}
      </header>
      <div class="stations">
        {bus.devices.map((device) => (
          <Station key={device.name} device={device} />
        ))}
      </div>
    </section>
  );
}

export function DevicesPage() {
  const buses = useLive(useProgram().buses, period).value;
  if (!buses) {
    return <Pending error={undefined} />;
  }
  if (buses.length === 0) {
    return <p class="empty">This program has no field devices.</p>;
  }
  return (
    <div class="page devices">
      {buses.map((bus, index) => (
        <BusSection key={index} bus={bus} />
      ))}
    </div>
  );
}
