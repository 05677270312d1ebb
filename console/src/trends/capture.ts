import type { Sample, Samples, TrendState, Trigger } from "../api/types";

export const mostSamples = 100_000;

export interface NumberedSample extends Sample {
  /** Counted by the controller. Where one is missing, samples were lost. */
  number: number;
}

/** The samples of one trend that the page holds. */
export class Capture {
  samples: NumberedSample[] = [];
  state: TrendState;
  /** The number of the sample that fired the trigger. */
  fired: number | null = null;
  /** The number of the newest sample that has come. */
  newest = 0;

  constructor(private readonly trigger: Trigger | undefined) {
    this.state = trigger ? "waiting" : "running";
  }

  /** Takes the controller's answer. True if it has more. */
  add({ state, trigger, first, last, samples }: Samples): boolean {
    samples.forEach((sample, index) => {
      if (first + index > this.newest) {
        this.newest = first + index;
        this.samples.push({ ...sample, number: this.newest });
      }
    });
    this.fired = trigger;
    const more = samples.length > 0 && this.newest < last;
    // It is over only when all has been fetched.
    this.state = more && (state === "done" || state === "ended") ? this.state : state;

    const oldest = this.trigger ? (trigger ?? this.newest) - this.trigger.before : this.newest - mostSamples + 1;
    const kept = this.samples.findIndex((sample) => sample.number >= oldest);
    this.samples.splice(0, kept < 0 ? this.samples.length : kept);
    return more;
  }

  get lost(): number {
    return (this.samples.at(-1)?.number ?? 0) - (this.samples[0]?.number ?? 1) + 1 - this.samples.length;
  }

  get firedSample(): NumberedSample | undefined {
    return this.fired === null ? undefined : this.samples.find((sample) => sample.number === this.fired);
  }
}

/** The samples, with a null wherever some were lost. */
export function withGaps(samples: readonly NumberedSample[]): (NumberedSample | null)[] {
  const result: (NumberedSample | null)[] = [];
  let previous: number | undefined;
  for (const sample of samples) {
    if (previous !== undefined && sample.number !== previous + 1) {
      result.push(null);
    }
    result.push(sample);
    previous = sample.number;
  }
  return result;
}
