import { useStatus } from "../session/context";
import { Card } from "../widgets/card";
import { ControllerCard } from "./controller_card";
import { DevicesCard } from "./devices_card";
import { FaultCard } from "./fault_card";
import { ForcesCard } from "./forces_card";
import { LogCard } from "./log_card";
import { RecordingsCard } from "./recordings_card";
import { TaskCard } from "./task_card";

export function OverviewPage() {
  const { fault, forces, warnings, tasks, devices } = useStatus();
  return (
    <div class="page overview">
      {fault && <FaultCard fault={fault} />}
      <div class="column">
        <ControllerCard />
        {forces.length > 0 && <ForcesCard />}
        {warnings.length > 0 && (
          <Card title="Warnings" class="warnings">
            <ul class="rows">
              {warnings.map((warning) => (
                <li key={warning}>{warning}</li>
              ))}
            </ul>
          </Card>
        )}
        {devices.length > 0 && <DevicesCard />}
        <RecordingsCard />
      </div>
      <div class="column">
        {tasks.map((task) => (
          <TaskCard key={task.name} task={task} />
        ))}
        <LogCard />
      </div>
    </div>
  );
}
