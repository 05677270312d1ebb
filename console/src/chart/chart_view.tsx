import { useMemo, useRef, useState } from "preact/hooks";
import type { Chart } from "../api/types";
import { useValues } from "../live/hooks";
import { Card } from "../widgets/card";
import { Icon } from "../widgets/icon";
import { rove } from "../widgets/roving";
import { useViewport } from "../widgets/use_viewport";
import { draw } from "./drawing";
import { JumpShape, StepShape, TransitionShape } from "./shapes";

/** Of a larger chart only the steps in view are read. */
const mostStepsRead = 2_000;
const mostStepsNamed = 6;
const smallestFit = 0.8;
const zoomStep = 1.2;
const beyondView = 300;

interface Props {
  chart: Chart;
  instance: string | undefined;
  onShowLine: (line: number) => void;
}

export function ChartView({ chart, instance, onShowLine }: Props) {
  const drawing = useMemo(() => draw(chart), [chart]);
  const scroller = useRef<HTMLDivElement>(null);
  const viewport = useViewport(scroller);
  const [zoom, setZoom] = useState<number>();
  const scale = zoom ?? Math.max(smallestFit, Math.min(1, (viewport.width - 1) / drawing.width));
  const inView = ({ y, height }: { y: number; height: number }) =>
    (y + height) * scale > viewport.top - beyondView && y * scale < viewport.top + viewport.height + beyondView;

  const steps = drawing.steps.filter(inView);
  const allRead = drawing.steps.length <= mostStepsRead;
  const pathOf = (name: string | null) => (instance === undefined || name === null ? [] : [`${instance}.${name}`]);
  const values = useValues([
    ...(allRead ? drawing.steps : steps).flatMap((box) => pathOf(box.step.active)),
    ...steps.flatMap((box) => pathOf(box.step.time)),
  ]);
  const readingOf = (name: string | null) => values.get(pathOf(name)[0] ?? "");
  const active = allRead ? drawing.steps.filter((box) => readingOf(box.step.active)?.value === "TRUE") : [];
  const centre = ({ x, y }: { x: number; y: number }) =>
    scroller.current?.scrollTo(x * scale - viewport.width / 2, y * scale - viewport.height / 2);

  const tools = (
    <>
      <span class="active-steps grow" role="group" aria-label="Active steps">
        {active.slice(0, mostStepsNamed).map((box, index) => (
          <button key={index} class="pill live good" title="Scroll to it" onClick={() => centre(box)}>
            {box.step.name}
          </button>
        ))}
        {active.length > mostStepsNamed && <span class="muted live">and {active.length - mostStepsNamed} more</span>}
      </span>
      <button class="plain small" aria-label="Zoom out" onClick={() => setZoom(Math.max(0.25, scale / zoomStep))}>
        <Icon name="minus" />
      </button>
      <button class="plain small" aria-label="Zoom in" onClick={() => setZoom(Math.min(3, scale * zoomStep))}>
        <Icon name="plus" />
      </button>
    </>
  );
  return (
    <Card title="Chart" class="chart" tools={tools}>
      <div ref={scroller} class="scroller" role="group" aria-label="Steps" tabIndex={0} onKeyDown={rove}>
        <svg
          class="graphic"
          width={drawing.width * scale}
          height={drawing.height * scale}
          viewBox={`-0.5 -0.5 ${drawing.width} ${drawing.height}`}
        >
          <path
            d={drawing.lines
              .filter(inView)
              .map((line) => line.path)
              .join("")}
          />
          {steps.map((box) => (
            <StepShape
              key={box.index}
              box={box}
              active={readingOf(box.step.active)}
              time={readingOf(box.step.time)}
              onPress={() => onShowLine(box.step.line)}
            />
          ))}
          {drawing.transitions.filter(inView).map((bar) => (
            <TransitionShape key={bar.index} bar={bar} onPress={() => onShowLine(bar.transition.line)} />
          ))}
          {drawing.jumps.filter(inView).map((jump) => (
            <JumpShape key={`${jump.x} ${jump.y}`} jump={jump} onPress={() => centre(jump.target)} />
          ))}
        </svg>
      </div>
    </Card>
  );
}
