import type { Distribution } from "../api/types";
import { counted, microseconds } from "../widgets/format";

const barsPerDecade = 8;
const height = 64;

/** The bar that holds the times just below a limit. Bar n ends at 10^(n / barsPerDecade) µs. */
const barOf = (limit: number) => Math.ceil(Math.log10(limit) * barsPerDecade - 1e-9);

interface Props {
  title: string;
  times: Distribution;
  /** In µs, or 0. */
  cycle: number;
}

/** Both axes are logarithmic, so that one late scan shows beside a million punctual ones. */
export function Histogram({ title, times, cycle }: Props) {
  const bars = new Map<number, { count: number; below: number }>();
  for (const { below, count } of times.histogram) {
    bars.set(barOf(below), { count: count + (bars.get(barOf(below))?.count ?? 0), below });
  }
  const limits = [1, cycle || 1000, ...times.histogram.map((bucket) => bucket.below)].map(Math.log10);
  const low = Math.ceil(Math.min(...limits)) - 1;
  const decades = Math.floor(Math.max(...limits)) + 1 - low;
  const x = (logarithm: number) => `${(100 * (logarithm - low)) / decades}%`;
  const most = Math.max(1, ...[...bars.values()].map((bar) => bar.count));
  const labelled = Array.from({ length: decades - 1 }, (_, index) => low + 1 + index).filter(
    (power) => decades <= 7 || power % 2 === 0,
  );

  return (
    <figure class="histogram">
      <figcaption>
        <strong>{title}</strong>
        {(["mean", "p99", "max"] as const).map((key) => (
          <span key={key}>
            <span class="muted">{key}</span> <span class="live">{microseconds(times[key])}</span>
          </span>
        ))}
      </figcaption>
      <svg class="graphic" height={height + 18} role="img" aria-label={`${title} times of the scans`}>
        {labelled.map((power) => (
          <g key={power}>
            <line class="grid" x1={x(power)} x2={x(power)} y2={height + 3} />
            <text x={x(power)} y={height + 15}>
              {microseconds(10 ** power)}
            </text>
          </g>
        ))}
        {[...bars].map(([bar, { count, below }]) => {
          const size = 3 + ((height - 5) * Math.log(count)) / Math.log(most + 1);
          return (
            <rect
              key={bar}
              class={cycle > 0 && below > cycle ? "late" : ""}
              x={x((bar - 1) / barsPerDecade)}
              width={`${84 / (decades * barsPerDecade)}%`}
              y={height - size}
              height={size}
              rx="1"
            >
              <title>{`${counted(count, "scan")} below ${microseconds(below)}`}</title>
            </rect>
          );
        })}
        <line class="axis" x2="100%" y1={height} y2={height} />
        {cycle > 0 && (
          <g class="cycle">
            <line x1={x(Math.log10(cycle))} x2={x(Math.log10(cycle))} y2={height} />
            <text x={x(Math.log10(cycle))} dx="-4" y="9">
              cycle
            </text>
          </g>
        )}
      </svg>
    </figure>
  );
}
