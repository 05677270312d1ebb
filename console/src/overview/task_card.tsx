import type { Task } from "../api/types";
import { Card, Figure } from "../widgets/card";
import { count, interval } from "../widgets/format";
import { Histogram } from "./histogram";

export function TaskCard({ task }: { task: Task }) {
  const cyclic = task.interval_us > 0;
  const settings = [
    cyclic ? `every ${interval(task.interval_us)}` : "not cyclic",
    `priority ${task.priority}`,
    task.watchdog_us > 0 && `watchdog ${interval(task.watchdog_us)}`,
  ];
  return (
    <Card
      title={`Task ${task.name}`}
      class="task"
      tools={<span class="muted">{settings.filter(Boolean).join(" · ")}</span>}
    >
      <dl class="figures">
        <Figure label="scans">{count(task.scans)}</Figure>
        <Figure label="overruns" alarming={task.overruns > 0}>
          {count(task.overruns)}
        </Figure>
        {cyclic && (
          <Figure label="mean load">{`${((100 * task.execution_us.mean) / task.interval_us).toFixed(2)} %`}</Figure>
        )}
      </dl>
      <Histogram title="Execution" times={task.execution_us} cycle={task.interval_us} />
      <Histogram title="Latency" times={task.latency_us} cycle={task.interval_us} />
    </Card>
  );
}
