import { withGaps, type NumberedSample } from "./capture";

/** A stretch of the time axis, in seconds. */
export interface Range {
  min: number;
  max: number;
}

/** Samples as the plots take them. */
export interface Series {
  /** Seconds since `zero`. */
  times: number[];
  /** Null where samples were lost. */
  samples: (NumberedSample | null)[];
  gaps: Range[];
}

/** `zero` is in nanoseconds of the program's clock. */
export function seriesOf(kept: readonly NumberedSample[], zero: number): Series {
  const samples = withGaps(kept);
  const timeAt = (index: number) => ((samples[index]?.time_ns ?? 0) - zero) / 1e9;
  const gaps: Range[] = [];
  const times = samples.map((sample, index) => {
    if (sample) {
      return timeAt(index);
    }
    const gap = { min: timeAt(index - 1), max: timeAt(index + 1) };
    gaps.push(gap);
    // A line of steps goes on to the next point, so that is put right behind the last sample.
    return gap.min + Math.min(1e-6, (gap.max - gap.min) / 2);
  });
  return { times, samples, gaps };
}

/** The index of the last point at or before the time, or of the first. */
export function indexAt({ times }: Series, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = (times[middle] ?? 0) <= time ? [middle, high] : [low, middle - 1];
  }
  return low;
}
