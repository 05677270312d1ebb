import { asApiError } from "../api/client";
import { Subject } from "./subject";

/** How late an answer may be before the last one counts as stale, in ms. */
const grace = 2_000;
const retryPause = 1_000;
const checkPeriod = 200;

/** Two clocks, as the steady one may stand still while the computer sleeps, and the other may be set back. */
class Moment {
  readonly wall = Date.now();
  private readonly steady = performance.now();

  get age(): number {
    return Math.max(Date.now() - this.wall, performance.now() - this.steady);
  }
}

/** Asks one question again and again, never twice at a time, and knows whether the last answer still holds. */
export class Poller<T> extends Subject {
  value: T | undefined;
  /** Why `value` is not to be trusted. */
  problem: string | undefined;

  /** When the question that gave `value` was put. The answer is no older, however long it was under way. */
  private asked = new Moment();
  private hidden: Moment | undefined;
  private failure: string | undefined;
  private running = false;
  private busy = false;
  private wanted = false;
  private next: number | undefined;
  private watch: number | undefined;

  /** `period` is the pause between an answer and the next question, in ms. */
  constructor(
    private readonly question: () => Promise<T>,
    private readonly period: number,
    private readonly alsoWhileHidden = false,
  ) {
    super();
  }

  get since(): Date {
    return new Date(this.asked.wall);
  }

  start(): void {
    this.running = true;
    this.watch = window.setInterval(() => this.judge(), checkPeriod);
    document.addEventListener("visibilitychange", this.onVisibility);
    this.refresh();
  }

  stop(): void {
    this.running = false;
    clearInterval(this.watch);
    clearTimeout(this.next);
    document.removeEventListener("visibilitychange", this.onVisibility);
  }

  /** Asks now, or as soon as the question under way is answered. */
  refresh(): void {
    this.wanted = true;
    if (this.running && !this.busy && !this.resting()) {
      void this.ask();
    }
  }

  private resting(): boolean {
    return document.hidden && !this.alsoWhileHidden;
  }

  // The page is marked as it is hidden, so that its preview and its first frame on return show no old value as live.
  private readonly onVisibility = () => {
    if (this.resting()) {
      this.hidden = new Moment();
    }
    this.judge();
    this.refresh();
  };

  private async ask(): Promise<void> {
    clearTimeout(this.next);
    this.busy = true;
    this.wanted = false;
    const [asked, hidden] = [new Moment(), this.hidden];
    try {
      this.value = await this.question();
      this.asked = asked;
      this.failure = undefined;
      this.hidden = this.hidden === hidden ? undefined : this.hidden;
    } catch (error) {
      this.failure = asApiError(error).message;
    }
    this.busy = false;
    if (this.running) {
      this.next = window.setTimeout(() => this.refresh(), this.pause());
      this.problem = this.diagnose();
      this.changed();
    }
  }

  private pause(): number {
    return this.failure !== undefined ? retryPause : this.wanted ? 0 : this.period;
  }

  private diagnose(): string | undefined {
    if (this.hidden) {
      return this.failure ?? "this tab was hidden";
    }
    return this.failure ?? (this.asked.age > this.period + grace ? "the controller does not answer" : undefined);
  }

  private judge(): void {
    const problem = this.diagnose();
    if (problem !== this.problem) {
      this.problem = problem;
      this.changed();
    }
  }
}
