import { DevicePill } from "../devices/device_pill";
import { useStatus } from "../session/context";
import { linkTo } from "../shell/route";
import { Card } from "../widgets/card";

export function DevicesCard() {
  return (
    <Card title="Devices" tools={<a href={linkTo("Devices")}>Details</a>}>
      <ul class="rows bounded">
        {useStatus().devices.map((device) => (
          <li key={device.name}>
            <span class="grow">
              {device.name}
              {device.problem && <span class="hint">{device.problem}</span>}
            </span>
            <DevicePill device={device} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
