import { ApiError, type Client } from "../api/client";
import type { Kind, Samples, Trend, TrendRequest, Trigger } from "../api/types";
import { Poller } from "../live/poller";
import { Subject } from "../live/subject";
import { Capture } from "./capture";

const mostVariables = 16;
const period = 200;
const samplesAtOnce = 5_000;

export interface Chosen {
  name: string;
  kind: Kind;
}

/** What the form holds. An empty name means none, or the default. */
export interface Settings {
  variables: Chosen[];
  task: string;
  trigger: Trigger;
}

/** A trend on the controller, and its samples. */
export interface Run {
  trend: Trend;
  capture: Capture;
  /** While it samples. */
  poller: Poller<void> | undefined;
  /** Why it ended, unless the user or the trigger ended it. */
  ending: string | undefined;
}

/** The Trends page's state, which is kept, and goes on sampling, while another page is shown. */
export class TrendDesk extends Subject {
  settings: Settings = {
    variables: [],
    task: "",
    trigger: { name: "", edge: "rising", level: "", before: 200, after: 800 },
  };
  run: Run | undefined;

  constructor(private readonly client: Client) {
    super();
  }

  change(settings: Partial<Settings>): void {
    const next = { ...this.settings, ...settings };
    const known = next.variables.some((each) => each.name === next.trigger.name);
    this.settings = known ? next : { ...next, trigger: { ...next.trigger, name: "" } };
    this.changed();
  }

  obstacleTo({ name }: Chosen): string | undefined {
    const { variables } = this.settings;
    const full = variables.length >= mostVariables && !variables.some((each) => each.name === name);
    return full ? `A trend has at most ${mostVariables} variables` : undefined;
  }

  choose({ name, kind }: Chosen): void {
    const { variables } = this.settings;
    if (!variables.some((each) => each.name === name) && variables.length < mostVariables) {
      this.change({ variables: [...variables, { name, kind }] });
    }
  }

  async start(): Promise<void> {
    this.stop();
    const { variables, task, trigger } = this.settings;
    const request: TrendRequest = {
      names: variables.map((each) => each.name),
      ...(task ? { task } : {}),
      ...(trigger.name ? { trigger } : {}),
    };
    const trend = await this.client.command<Trend>("trends", request);
    const run: Run = { trend, capture: new Capture(request.trigger), poller: undefined, ending: undefined };
    run.poller = new Poller(() => this.fetch(run), period, true);
    run.poller.subscribe(() => this.changed());
    run.poller.start();
    this.run = run;
    this.changed();
  }

  /** The samples stay. */
  stop(): void {
    const { run } = this;
    if (run?.poller) {
      run.poller.stop();
      run.poller = undefined;
      // If this fails, the controller drops the trend by itself when it needs the room.
      this.client.command(`trends?id=${run.trend.id}`, undefined, "DELETE").catch(() => undefined);
      this.changed();
    }
  }

  private async fetch(run: Run): Promise<void> {
    let answer: Samples | undefined;
    try {
      answer = await this.client.ask(`trends?id=${run.trend.id}&after=${run.capture.newest}&limit=${samplesAtOnce}`);
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 404)) {
        throw error;
      }
    }
    if (!run.poller) {
      return;
    }
    if (!answer) {
      run.ending = "The controller no longer has this trend: it was restarted, or needed the room.";
    } else if (run.capture.add(answer)) {
      run.poller.refresh();
    } else if (run.capture.state === "ended") {
      run.ending = "The trend has ended: another program was loaded, or the variables were reset.";
    }
    if (run.ending !== undefined || run.capture.state === "done") {
      this.stop();
    }
  }
}
