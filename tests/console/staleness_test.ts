import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { answer, browserTests, inspect, named, state, stopButton, valueOf } from "./browser";
import { counter } from "./programs";
import { eventually, shows } from "./waiting";

const banner = (page: Page) => page.locator(".shell > .banner.stale");
const decoration = (page: Page) =>
  valueOf(page, "main.level").evaluate((element) => getComputedStyle(element).textDecorationLine);

async function isStale(page: Page, why: RegExp): Promise<void> {
  await shows(banner(page), why);
  assert.equal(await decoration(page), "line-through");
}

async function isLive(page: Page): Promise<void> {
  await shows(valueOf(page, "main.level"), "7");
  await eventually(async () => assert.deepEqual([await banner(page).count(), await decoration(page)], [0, "none"]));
}

browserTests("Stale values", {
  "are marked while the controller is paused or gone": async ({ page, controller, open }) => {
    await controller.load(counter, "--stopped");
    await open("engineer", "Variables");
    await isLive(page);
    controller.daemon?.send("SIGSTOP");
    await isStale(page, /does not answer/);
    await shows(state(page), "UNKNOWN");
    await eventually(async () => assert.match(await page.title(), /^STALE/));
    controller.daemon?.send("SIGCONT");
    await isLive(page);

    await controller.daemon?.end("SIGKILL");
    await isStale(page, /cannot be reached/);
    await stopButton(page).click();
    await page.getByText("The stop is not confirmed").waitFor();
    await controller.start();
    await isLive(page);
    await shows(state(page), "STOP");
  },

  "are marked when only their request hangs; then Stop works and Write does not": async ({
    page,
    controller,
    open,
  }) => {
    await controller.load(counter);
    await open("engineer", "Variables");
    await inspect(page, "main.level");
    await page.getByLabel("New value").fill("8");
    await isLive(page);
    await page.route("**/api/v1/read", () => undefined);
    await isStale(page, /does not answer/);
    await shows(answer(page, "Write"), /Not while the values are stale/);
    await answer(page, "Stop").click();
    await eventually(async () => assert.equal((await controller.status()).state, "STOP"));
  },

  "are marked from the moment the tab is hidden until new ones have come": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("view", "Variables");
    await isLive(page);
    // A headless browser hides no tab. This gives the mark as it is before anything else can happen.
    const markAfter = (hidden: boolean) =>
      page.evaluate(async (value) => {
        Object.defineProperty(document, "hidden", { value, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
        await Promise.resolve();
        return document.querySelector<HTMLElement>(".shell")?.dataset.stale;
      }, hidden);
    assert.equal(await markAfter(true), "true");
    await isStale(page, /hidden/);
    assert.equal(await markAfter(false), "true");
    await isLive(page);
  },

  "of another program are never shown under the old one's names": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("engineer", "Variables");
    await inspect(page, "main.level");
    await isLive(page);
    // The page goes on seeing the old status, and so learns of the change only from the values.
    const status = await controller.status();
    await page.route("**/api/v1/status", (route) => route.fulfill({ json: status }));
    await controller.load("PROGRAM main VAR level : REAL := 2.5; other : INT := 3; END_VAR END_PROGRAM");
    await isStale(page, /another program/);
    assert.equal(await valueOf(page, "main.level").textContent(), "7");

    await page.unroute("**/api/v1/status");
    await page.getByText("Program changed").waitFor();
    await shows(named(page, "main.level"), /^level2\.5REAL/);
    assert.equal(await page.getByRole("dialog").count(), 0);
    await banner(page).waitFor({ state: "detached" });
  },
});
