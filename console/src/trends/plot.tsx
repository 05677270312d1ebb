import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { onThemeChange } from "../shell/theme";
import { useViewport } from "../widgets/use_viewport";
import type { Range, Series } from "./series";

const axisHeight = 26;

interface Props {
  series: Series;
  /** Of the variable in a sample. */
  column: number;
  digital: boolean;
  /** Only the lowest plot has the time axis. */
  lowest: boolean;
  height: number;
  range: Range;
  /** Times at which a line is drawn. */
  cursor: number | undefined;
  trigger: number | undefined;
  onCursor: (time: number | undefined) => void;
  onZoom: (range: Range) => void;
}

/** Enough decimals to tell the ticks apart, and no separators. */
function ticks(values: number[], step: number): string[] {
  const decimals = step < 1e-6 ? 20 : (String(Number(step.toPrecision(3))).split(".")[1] ?? "").length;
  return values.map((value) => value.toFixed(decimals));
}

/** A label that is wider than the axis would lose its sign or its first digits. */
function narrowTicks(values: number[], step: number): string[] {
  const labels = ticks(values, step);
  return labels.some((label) => label.length > 9) ? values.map((value) => value.toExponential(2)) : labels;
}

/** Lost samples and the trigger. */
function drawMarks(plot: uPlot, { series, trigger }: Props, colour: (name: string) => string): void {
  const { ctx, bbox } = plot;
  const x = (time: number) => Math.max(bbox.left, Math.min(bbox.left + bbox.width, plot.valToPos(time, "x", true)));
  ctx.save();
  ctx.fillStyle = colour("--bad");
  ctx.globalAlpha = 0.16;
  for (const { min, max } of series.gaps.filter((gap) => x(gap.max) > x(gap.min))) {
    ctx.fillRect(x(min), bbox.top, Math.max(2, x(max) - x(min)), bbox.height);
  }
  ctx.globalAlpha = 1;
  if (trigger !== undefined && x(trigger) === plot.valToPos(trigger, "x", true)) {
    ctx.fillStyle = colour("--warn");
    ctx.fillRect(x(trigger) - uPlot.pxRatio / 2, 0, uPlot.pxRatio, bbox.top + bbox.height + 5 * uPlot.pxRatio);
  }
  ctx.restore();
}

function options(holder: HTMLElement, latest: { current: Props }): uPlot.Options {
  const { digital, lowest, column } = latest.current;
  const style = getComputedStyle(holder);
  const colour = (name: string) => style.getPropertyValue(name).trim();
  const stroke = colour(`--series-${column % 6}`);
  const axis: uPlot.Axis = {
    stroke: colour("--muted"),
    font: `11px ${style.fontFamily}`,
    grid: { stroke: colour("--line"), width: 1 },
    ticks: { show: false },
  };
  const onSelect = (plot: uPlot) => {
    const { left, width } = plot.select;
    if (width > 4) {
      latest.current.onZoom({ min: plot.posToVal(left, "x"), max: plot.posToVal(left + width, "x") });
    }
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  };
  return {
    width: 0,
    height: 0,
    padding: [6, 20, lowest ? 0 : 6, 0],
    legend: { show: false },
    cursor: {
      x: false,
      y: false,
      points: { show: false },
      drag: { x: true, setScale: false },
      bind: { dblclick: () => null },
    },
    scales: {
      x: { time: false, range: () => [latest.current.range.min, latest.current.range.max] },
      y: digital ? { range: [-0.05, 1.05] } : {},
    },
    axes: [
      {
        ...axis,
        size: lowest ? axisHeight : 0,
        space: 80,
        values: (_plot, values, _axis, _space, step) => ticks(values, step).map((tick) => (lowest ? `${tick} s` : "")),
      },
      {
        ...axis,
        size: 76,
        space: 22,
        values: (_plot, values, _axis, _space, step) => narrowTicks(values, step),
        ...(digital ? { splits: [0, 1] } : {}),
      },
    ],
    series: [
      {},
      {
        stroke,
        width: 1.5,
        // A value holds until the next scan.
        paths: uPlot.paths.stepped?.({ align: 1, alignGaps: 1 }),
        ...(digital ? { fill: `${stroke}30` } : {}),
      },
    ],
    hooks: { setSelect: [onSelect], draw: [(plot) => drawMarks(plot, latest.current, colour)] },
  };
}

export function Plot(props: Props) {
  const { series, column, digital, lowest, range, cursor, onCursor } = props;
  const height = props.height + (lowest ? axisHeight : 0);
  const holder = useRef<HTMLDivElement>(null);
  const { width } = useViewport(holder);
  const latest = useRef(props);
  latest.current = props;
  const [plot, setPlot] = useState<uPlot>();

  useEffect(() => {
    const element = holder.current;
    if (!element) {
      return undefined;
    }
    let made: uPlot | undefined;
    const make = () => {
      made?.destroy();
      made = new uPlot(options(element, latest), [[], []], element);
      setPlot(made);
    };
    make();
    const unwatch = onThemeChange(make);
    return () => {
      unwatch();
      made?.destroy();
    };
  }, [digital, lowest]);
  useLayoutEffect(() => plot?.setSize({ width, height }), [plot, width, height]);
  useLayoutEffect(() => {
    plot?.setData([series.times, series.samples.map((sample) => sample?.numbers[column] ?? null)]);
  }, [plot, series, column, range.min, range.max]);

  const area = plot && { left: plot.over.offsetLeft, width: plot.over.offsetWidth };
  const share = cursor === undefined ? -1 : (cursor - range.min) / (range.max - range.min);
  const point = (event: PointerEvent) => {
    const box = plot?.over.getBoundingClientRect();
    const at = box ? (event.clientX - box.left) / box.width : -1;
    onCursor(at >= 0 && at <= 1 ? range.min + at * (range.max - range.min) : undefined);
  };
  return (
    <div
      class="plot graphic"
      style={{ height: `${height}px` }}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={(event) => event.pointerType === "mouse" && onCursor(undefined)}
    >
      <div ref={holder} />
      {area && share >= 0 && share <= 1 && (
        <div class="cursor" style={{ left: `${area.left + share * area.width}px`, height: `${props.height}px` }} />
      )}
    </div>
  );
}
