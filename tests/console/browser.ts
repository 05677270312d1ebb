import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { chromium, type Browser, type Page } from "playwright-core";
import { Controller } from "./controller";
import { patience } from "./waiting";

function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.TAKT_CHROMIUM ?? onPath.find((path) => existsSync(path));
  assert.ok(executablePath, "there is no chromium on PATH: install it, or name it in TAKT_CHROMIUM");
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

export interface Scene {
  page: Page;
  controller: Controller;
  /** Opens the console with a new token, at one of its pages. */
  open: (role: string, name?: string) => Promise<void>;
}

/** Whatever a test does, the console must throw nothing, break no rule of its policy and ask no other server. */
async function play(browser: Browser, body: (scene: Scene) => Promise<void>): Promise<void> {
  const controller = new Controller();
  const context = await browser.newContext({ ignoreHTTPSErrors: true, viewport: { width: 1366, height: 768 } });
  try {
    context.setDefaultTimeout(patience);
    await controller.start();
    const page = await context.newPage();
    const complaints: string[] = [];
    const origins = new Set<string>();
    page.on("pageerror", (error) => complaints.push(error.stack ?? error.message));
    page.on("console", (message) => /Security Policy|Trusted/i.test(message.text()) && complaints.push(message.text()));
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    const open = async (role: string, name = "Overview") => {
      await page.goto(`${controller.url}/#token=${await controller.token(role)}`);
      await go(page, name);
    };
    await body({ page, controller, open });
    assert.deepEqual(complaints, []);
    assert.deepEqual([...origins], [new URL(page.url()).origin]);
  } finally {
    await context.close();
    await controller.remove();
  }
}

/** Tests that share a browser. Each has a controller and a profile of its own. */
export function browserTests(name: string, tests: Record<string, (scene: Scene) => Promise<void>>): void {
  test(name, async (suite) => {
    const browser = await launch();
    try {
      for (const [title, body] of Object.entries(tests)) {
        await suite.test(title, () => play(browser, body));
      }
    } finally {
      await browser.close();
    }
  });
}

export async function go(page: Page, name: string): Promise<void> {
  await page.getByRole("navigation").getByRole("link", { name }).click();
  await page.getByRole("main", { name }).waitFor();
}

export const button = (page: Page, name: string) => page.getByRole("main").getByRole("button", { name, exact: true });
export const answer = (page: Page, name: string) => page.getByRole("dialog").getByRole("button", { name, exact: true });
export const stopButton = (page: Page) => page.getByRole("banner").first().getByRole("button", { name: "Stop" });
export const state = (page: Page) => page.getByRole("status", { name: "State" });
export const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
/** What stands for the variable: a row of the tree, a value in the source, or a lane of the trend. */
export const named = (page: Page, name: string) => page.locator(`[data-name="${name}"]`).first();
export const valueOf = (page: Page, name: string) => named(page, name).locator(".value");

/** From the Variables page. */
export async function inspect(page: Page, name: string): Promise<void> {
  await page.getByRole("searchbox").fill(name);
  await page.getByRole("status").getByText("found").waitFor();
  await named(page, name).click();
  await page.getByRole("dialog", { name }).waitFor();
}
