import type { Fault } from "../api/types";
import { linkTo } from "../shell/route";
import { Card } from "../widgets/card";
import { count } from "../widgets/format";

export function FaultLink({ fault: { file, line, instance } }: { fault: Fault }) {
  return line > 0 ? (
    <a href={linkTo("Program", { file, line: String(line), instance })}>
      {file}:{line}
    </a>
  ) : null;
}

function Excerpt({ fault }: { fault: Fault }) {
  const characters = Array.from(fault.excerpt);
  const start = fault.mark_start;
  // A fault marks only the first character of its expression, which would cut a name in two.
  const word = /^\w*/.exec(characters.slice(start).join(""))?.[0] ?? "";
  const end = start + Math.max(fault.mark_length, word.length);
  return (
    <pre class="excerpt">
      <span class="number">{fault.line}</span>
      {characters.slice(0, start).join("")}
      <mark>{characters.slice(start, end).join("")}</mark>
      {characters.slice(end).join("")}
    </pre>
  );
}

export function FaultCard({ fault }: { fault: Fault }) {
  const circumstances = [
    fault.instance && `in ${fault.instance}`,
    fault.task && `task ${fault.task}`,
    fault.scan > 0 && `scan ${count(fault.scan)}`,
  ];
  return (
    <Card title="Fault" class="fault-card" tools={<FaultLink fault={fault} />}>
      <p class="cause" role="alert">
        {fault.message}
      </p>
      {fault.excerpt && <Excerpt fault={fault} />}
      <p class="muted">{circumstances.filter(Boolean).join(" · ")}</p>
    </Card>
  );
}
