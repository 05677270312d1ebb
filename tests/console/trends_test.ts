import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { browserTests, button, go, region, valueOf } from "./browser";
import { counter } from "./programs";
import { eventually, shows } from "./waiting";

async function choose(page: Page, ...names: string[]): Promise<void> {
  for (const name of names) {
    await page.getByLabel("Add a variable").fill(name);
    await page.getByRole("listbox").getByRole("option").first().waitFor();
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: `Remove ${name}` }).waitFor();
  }
}

async function exported(page: Page): Promise<string[][]> {
  const download = page.waitForEvent("download");
  await button(page, "CSV").click();
  const lines = readFileSync(await (await download).path(), "utf8").split("\r\n");
  return lines.slice(0, -1).map((line) => line.split(","));
}

const trendState = (page: Page) => region(page, "Samples").getByRole("status");

browserTests("A trend", {
  "holds every scan around its trigger, and exports them": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("view", "Trends");
    await choose(page, "main.saw", "main.high", "main.big", "main.level");
    await page.getByLabel("Trigger").selectOption("main.level");
    await page.getByLabel("Level", { exact: true }).fill("8");
    await page.getByLabel("Samples before").fill("20");
    await page.getByLabel("Samples after").fill("110");
    await button(page, "Start trend").click();
    await shows(trendState(page), "waiting for the trigger");
    await shows(region(page, "Samples"), /2[01] of task/);
    const now = Number(await controller.takt("read", "main.count"));
    await eventually(async () => assert.ok(Number(await controller.takt("read", "main.count")) > now + 5));
    await go(page, "Overview");
    await controller.takt("write", "main.level", "8");
    await go(page, "Trends");
    await shows(trendState(page), "complete");

    const [header, ...rows] = await exported(page);
    assert.deepEqual(header, ["scan", "time_ms", "main.saw", "main.high", "main.big", "main.level"]);
    const first = Number(rows[0]?.[0]);
    const expected = Array.from({ length: 20 + 1 + 110 }, (_, index) => {
      const saw = (first + index) % 100;
      return [first + index, saw, saw >= 50 ? "TRUE" : "FALSE", "18446744073709551615", index < 20 ? 7 : 8].map(String);
    });
    assert.deepEqual(
      rows.map(([scan, , ...values]) => [scan, ...values]),
      expected,
    );

    await page.getByRole("group", { name: "Plots" }).press("Shift+ArrowLeft");
    await shows(page.locator(".readout"), /^At the cursor/);
    await shows(valueOf(page, "main.saw"), String((first + 130 - 50) % 100));
    assert.equal(await page.locator(".lane canvas").count(), 4);
  },

  "shows lost samples as a gap, and ends with its program": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("view", "Trends");
    await choose(page, "main.count");
    await button(page, "Start trend").click();
    await shows(valueOf(page, "main.count"), /^\d+$/);
    // The controller keeps minutes of samples. Asking for later ones has the same effect as falling that far behind.
    await page.route(
      /trends\?.*after=/,
      async (route) => {
        const now = Number(await controller.takt("read", "main.count"));
        await eventually(async () => assert.ok(Number(await controller.takt("read", "main.count")) > now + 10));
        const skip = (_all: string, after: string) => `after=${Number(after) + 5}`;
        await route.continue({
          url: route
            .request()
            .url()
            .replace(/after=(\d+)/, skip),
        });
      },
      { times: 1 },
    );
    await page.getByText("5 samples lost").waitFor();
    const counts = (await exported(page)).slice(1).map((row) => row[2]);
    const gap = counts.indexOf("");
    assert.equal(Number(counts[gap + 1]) - Number(counts[gap - 1]), 6);
    assert.equal(counts.lastIndexOf(""), gap);

    await controller.load(counter.replace(":= 7", ":= 9"));
    await shows(region(page, "Samples"), /The trend has ended/);
    await shows(trendState(page), "ended");
  },
});
