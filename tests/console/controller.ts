import assert from "node:assert/strict";
import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Status } from "../../console/src/api/types";
import { eventually, patience } from "./waiting";

const built = (name: string) => join(process.env.TAKT_BIN ?? "build/bin", name);

/** One of the built programs, running. */
export class Process {
  out = "";
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown[]>;

  constructor(name: string, args: string[], environment: Record<string, string> = {}) {
    this.child = spawn(built(name), args, {
      stdio: ["ignore", "pipe", "ignore"],
      env: { ...process.env, ...environment },
    });
    this.child.stdout?.on("data", (data: Buffer) => (this.out += data.toString()));
    this.ended = once(this.child, "exit");
    process.once("exit", () => this.send("SIGKILL"));
  }

  /** Waits for the pattern in its output, and gives the pattern's first group. */
  async prints(pattern: RegExp): Promise<string> {
    await eventually(() => assert.match(this.out, pattern));
    return pattern.exec(this.out)?.[1] ?? "";
  }

  send(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  /** Gives the exit status. */
  async end(signal: NodeJS.Signals): Promise<unknown> {
    this.send(signal);
    return (await this.ended)[0];
  }
}

/** A `taktd` with simulated devices, listening on loopback. */
export class Controller {
  readonly folder = mkdtempSync(join(tmpdir(), "takt-console-"));
  url = "https://127.0.0.1:0";
  daemon: Process | undefined;
  private readonly state = join(this.folder, "plc");
  private tokens = 0;

  /** On the port that it had before, if any. */
  async start(): Promise<void> {
    this.daemon = new Process("taktd", ["--state", this.state, "--simulate", "--listen", new URL(this.url).host]);
    this.url = await this.daemon.prints(/^(https:\S+)\n/);
  }

  async remove(): Promise<void> {
    await this.daemon?.end("SIGKILL");
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Gives the standard output, and throws if the command fails. */
  async takt(...args: string[]): Promise<string> {
    const options = { env: { ...process.env, TAKT_PLC: this.state }, timeout: 3 * patience };
    return (await promisify(execFile)(built("takt"), args, options)).stdout.trim();
  }

  async load(source: string, ...options: string[]): Promise<void> {
    const file = join(this.folder, "main.st");
    writeFileSync(file, source);
    await this.takt("load", file, ...options);
  }

  /** It is named after its role and a number. */
  async token(role: string): Promise<string> {
    return this.takt("token", "add", `${role}-${++this.tokens}`, "--role", role);
  }

  async status(): Promise<Status> {
    return JSON.parse(await this.takt("status", "--json")) as Status;
  }
}
