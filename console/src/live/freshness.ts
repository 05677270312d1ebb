import type { Poller } from "./poller";
import { Subject } from "./subject";

/** All that feeds the page. If one source is stale the whole page is marked, so no value can be left out. */
export class Freshness extends Subject {
  stale: { problem: string; since: Date } | undefined;
  private readonly pollers = new Set<Poller<unknown>>();

  /** Until the returned function is called. */
  watch(poller: Poller<unknown>): () => void {
    this.pollers.add(poller);
    const unsubscribe = poller.subscribe(() => this.judge());
    this.judge();
    return () => {
      unsubscribe();
      this.pollers.delete(poller);
      this.judge();
    };
  }

  /** After a command, whose effect should show at once. */
  refreshAll(): void {
    this.pollers.forEach((poller) => poller.refresh());
  }

  private judge(): void {
    const [oldest] = [...this.pollers]
      .filter((poller) => poller.problem !== undefined)
      .sort((a, b) => a.since.getTime() - b.since.getTime());
    if (oldest?.problem !== this.stale?.problem || oldest?.since.getTime() !== this.stale?.since.getTime()) {
      this.stale = oldest?.problem === undefined ? undefined : { problem: oldest.problem, since: oldest.since };
      this.changed();
    }
  }
}
