import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TrendState } from "../api/types";
import { useSession } from "../session/context";
import { Card } from "../widgets/card";
import { count, counted, dateAndTime, interval } from "../widgets/format";
import { GuardedButton } from "../widgets/guarded_button";
import { Icon } from "../widgets/icon";
import { saveFile } from "../widgets/save_file";
import { useViewport } from "../widgets/use_viewport";
import { Value } from "../widgets/value";
import { toCsv } from "./csv";
import { Plot } from "./plot";
import { indexAt, seriesOf, type Range } from "./series";
import type { Run } from "./trend_desk";

const digitalHeight = 44;
/** A trend without a trigger shows so many of its newest samples while it runs. */
const samplesFollowed = 3_000;

const states: Record<TrendState, [tone: string, label: string]> = {
  running: ["good", "sampling"],
  waiting: ["warn", "waiting for the trigger"],
  triggered: ["good", "triggered"],
  done: ["idle", "complete"],
  ended: ["idle", "ended"],
};

const isBoolean = (value: string | undefined) => value === "TRUE" || value === "FALSE";

function exportCsv({ trend, capture }: Run): void {
  const name = `trend-${dateAndTime(new Date()).replace(/[-:]/g, "").replace(" ", "-")}.csv`;
  saveFile(name, new Blob([toCsv(trend.names, capture.samples)], { type: "text/csv" }));
}

export function TrendView({ run }: { run: Run }) {
  const { freshness } = useSession();
  const { trend, capture, poller } = run;
  useLayoutEffect(() => poller && freshness.watch(poller), [freshness, poller]);
  const scroller = useRef<HTMLDivElement>(null);
  const viewport = useViewport(scroller);
  const [zoom, setZoom] = useState<Range>();
  const [cursor, setCursor] = useState<number>();

  const { newest, firedSample } = capture;
  const zero = firedSample?.time_ns ?? 0;
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the samples change in place, and `newest` with them
  const series = useMemo(() => seriesOf(capture.samples, zero), [capture, newest, zero]);
  const { times } = series;
  const first = poller && capture.state === "running" ? Math.max(0, times.length - samplesFollowed) : 0;
  const [min, max] = [times[first] ?? 0, times.at(-1) ?? 0];
  const range = zoom ?? { min, max: max > min ? max : min + 1 };
  const index = cursor === undefined ? times.length - 1 : indexAt(series, cursor);
  const sample = series.samples[index];

  const scale = (factor: number) => {
    const centre = cursor ?? (range.min + range.max) / 2;
    const half = Math.max(1e-4, ((range.max - range.min) * factor) / 2);
    const next = { min: Math.max(times[0] ?? 0, centre - half), max: Math.min(max, centre + half) };
    setZoom(next.min < next.max ? next : undefined);
  };
  const step = (samples: number) => {
    const time = times[Math.max(0, Math.min(times.length - 1, index + samples))] ?? 0;
    const shift = Math.max(0, time - range.max) + Math.min(0, time - range.min);
    setCursor(time);
    setZoom(shift === 0 ? zoom : { min: range.min + shift, max: range.max + shift });
  };
  const showAll = () => {
    setZoom(undefined);
    setCursor(undefined);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const stride = event.shiftKey ? 50 : 1;
    const keys: Partial<Record<string, () => void>> = {
      ArrowLeft: () => step(-stride),
      ArrowRight: () => step(stride),
      "+": () => scale(0.5),
      "-": () => scale(2),
      Escape: showAll,
    };
    if (keys[event.key] && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      keys[event.key]?.();
    }
  };

  // From the samples, since a variable may have had another type in the program from which it was chosen.
  const examples = trend.names.map((_, column) => capture.samples[0]?.values[column] ?? "");
  const digital = examples.filter(isBoolean).length;
  const room = viewport.height - 30 - examples.length - digital * digitalHeight;
  const analogueHeight = Math.max(110, Math.floor(room / Math.max(1, examples.length - digital)));
  const [tone, label] = states[poller || capture.state === "done" ? capture.state : "ended"];
  const tools = (
    <>
      <span class={`pill live ${tone}`} role="status">
        {label}
      </span>
      {capture.lost > 0 && <span class="pill bad">{counted(capture.lost, "sample")} lost</span>}
      <span class="muted grow">
        {count(capture.samples.length)} of task {trend.task}
        {trend.interval_us > 0 && `, every ${interval(trend.interval_us)}`}
      </span>
      {zoom && (
        <button class="small" onClick={showAll}>
          Undo zoom
        </button>
      )}
      <button class="plain small" aria-label="Zoom out" onClick={() => scale(2)}>
        <Icon name="minus" />
      </button>
      <button class="plain small" aria-label="Zoom in" onClick={() => scale(0.5)}>
        <Icon name="plus" />
      </button>
      <GuardedButton
        class="small"
        obstacle={sample === undefined ? "There are no samples" : undefined}
        onClick={() => exportCsv(run)}
      >
        <Icon name="download" /> CSV
      </GuardedButton>
    </>
  );
  return (
    <Card title="Samples" class="trend-view" tools={tools}>
      {run.ending && <p class="problem">{run.ending}</p>}
      <p class="readout muted">
        {sample === null && "Samples were lost here"}
        {sample &&
          `${cursor === undefined ? "Last sample" : "At the cursor"}: scan ${count(sample.scan)}, ` +
            `${(times[index] ?? 0).toFixed(4)} s ${firedSample ? "from the trigger" : "on the program's clock"}`}
      </p>
      <div
        ref={scroller}
        class="scroller"
        role="group"
        aria-label="Plots"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onDblClick={showAll}
      >
        {trend.names.map((name, column) => {
          const value = sample?.values[column];
          const isDigital = isBoolean(examples[column]);
          return (
            <div key={column} class="lane" data-name={name}>
              <div class="legend" style={{ borderColor: `var(--series-${column % 6})` }}>
                <code title={name}>{name}</code>
                <span>
                  <Value reading={value === undefined ? undefined : { value, forced: false }} />
                  {examples[column]?.includes("#") && <span class="muted"> axis in ms</span>}
                </span>
              </div>
              <Plot
                series={series}
                column={column}
                digital={isDigital}
                lowest={column === trend.names.length - 1}
                height={isDigital ? digitalHeight : analogueHeight}
                range={range}
                cursor={cursor === undefined ? undefined : sample ? times[index] : cursor}
                trigger={firedSample && 0}
                onCursor={setCursor}
                onZoom={setZoom}
              />
            </div>
          );
        })}
      </div>
    </Card>
  );
}
