import type { Program } from "../api/program";
import type { Reading } from "../api/types";
import type { Freshness } from "./freshness";
import { Poller } from "./poller";
import { Subject } from "./subject";

const period = 150;
const none: ReadonlyMap<string, Reading> = new Map();

/** The variables that the parts of a page want. They are read together, so that all are of the same scan. */
export class Watchlist extends Subject {
  private readonly wanted = new Map<object, readonly string[]>();
  private reader: { poller: Poller<ReadonlyMap<string, Reading>>; unwatch: () => void } | undefined;

  constructor(
    private readonly program: Program,
    private readonly freshness: Freshness,
  ) {
    super();
  }

  /** Only those of the last answer, so a variable that comes back into view has no value from long ago. */
  get values(): ReadonlyMap<string, Reading> {
    return this.reader?.poller.value ?? none;
  }

  want(part: object, names: readonly string[]): void {
    this.wanted.set(part, names);
    if (this.reader) {
      this.reader.poller.refresh();
      return;
    }
    const poller = new Poller(() => this.program.read([...new Set([...this.wanted.values()].flat())]), period);
    poller.subscribe(() => this.changed());
    this.reader = { poller, unwatch: this.freshness.watch(poller) };
    poller.start();
  }

  drop(part: object): void {
    this.wanted.delete(part);
    if (this.wanted.size === 0) {
      this.reader?.poller.stop();
      this.reader?.unwatch();
      this.reader = undefined;
    }
  }
}
