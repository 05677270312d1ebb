import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync, chmodSync } from "node:fs";
import { join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { answer, browserTests, button, go, inspect, named, region, state, stopButton, valueOf } from "./browser";
import { eventually, shows } from "./waiting";

const press = "examples/press";
const step = (page: Page, name: string) => page.getByRole("button", { name: `Step ${name}, active` });

/** Presses Tab until the element has the focus. */
async function tabTo(page: Page, target: Locator): Promise<void> {
  await target.waitFor();
  for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
    assert.ok(presses < 60, "Tab does not reach it");
    await page.keyboard.press("Tab");
  }
}

async function pressByKeyboard(page: Page, target: Locator): Promise<void> {
  await tabTo(page, target);
  await eventually(async () => assert.ok(await target.isEnabled()));
  await page.keyboard.press("Enter");
}

browserTests("The press", {
  "its steps advance, and a forced input holds it open": async ({ page, controller }) => {
    await controller.takt("load", press);
    await page.goto(controller.url);
    await page.getByLabel("Token").fill(await controller.token("engineer"));
    await page.getByRole("button", { name: "Log in" }).click();
    await shows(state(page), "RUN");
    await region(page, "Task cycle").getByRole("img", { name: "Execution" }).locator("rect").first().waitFor();
    await shows(region(page, "Log"), /valves/);

    await go(page, "Program");
    await step(page, "fast_closing").waitFor();
    await shows(step(page, "fast_closing").locator(".time"), /^T#\d+ms$/);
    await step(page, "compressing").waitFor();
    await step(page, "slow_opening").waitFor();
    await shows(valueOf(page, "main.set_pressure"), "2000");

    await go(page, "Variables");
    await inspect(page, "line_fault");
    await page.getByLabel("New value").selectOption("TRUE");
    await answer(page, "Force").click();
    for (const name of ["Overview", "Variables", "Trends", "Program", "Devices"]) {
      await go(page, name);
      await shows(region(page, "Forces"), /1 force active.*line_fault = TRUE/);
    }
    assert.match(await page.title(), /FORCED/);
    const valves = page.getByRole("article", { name: "valves" });
    await valves.getByRole("img", { name: "%IB0 bit 3, line_fault, on, forced" }).waitFor();
    await valves.getByRole("img", { name: "%IB0 bit 0, at_top, on" }).waitFor();
    await shows(valves.locator("header .pill"), "online");

    // Left alone, the press is open for half a second.
    await go(page, "Program");
    await shows(step(page, "open").locator(".time"), /^T#\d+s/);
    await region(page, "Forces").getByRole("button", { name: "Release all" }).click();
    await answer(page, "Release all").click();
    await region(page, "Forces").waitFor({ state: "detached" });
    await step(page, "fast_closing").waitFor();

    await go(page, "Devices");
    await valves.getByRole("button", { name: "Switch off" }).click();
    await answer(page, "Switch off").click();
    await shows(valves.locator("header .pill"), "switched off");
  },

  "a fault shows its cause and line, and leaves a recording": async ({ page, controller, open }) => {
    // The press cannot fault, so this copy compares the pressure by a division.
    const copy = join(controller.folder, "press");
    cpSync(press, copy, { recursive: true });
    const source = readFileSync(join(press, "press.st"), "utf8").replace(
      "pressure >= set_pressure",
      "pressure * 100 / set_pressure >= 100",
    );
    [copy, join(copy, "tests"), join(copy, "press.st")].forEach((path) => chmodSync(path, 0o700));
    writeFileSync(join(copy, "press.st"), source);
    const line = source.split("\n").findIndex((each) => each.includes("/ set_pressure")) + 1;
    await controller.takt("load", copy);

    await open("operate", "Variables");
    await inspect(page, "main.set_pressure");
    await page.getByLabel("New value").fill("40000");
    await answer(page, "Write").click();
    await shows(page.getByRole("dialog").getByRole("alert"), /40000/);
    await page.getByLabel("New value").fill("0");
    await page.getByLabel("New value").press("Enter");
    assert.equal(await controller.takt("read", "main.set_pressure"), "2000");
    await answer(page, "Write").click();
    await shows(state(page), "FAULT");
    await shows(page.locator(".banner.fault"), /division by zero/);

    await go(page, "Overview");
    const fault = region(page, "Fault");
    await shows(fault.getByRole("alert"), /division by zero/);
    await shows(
      fault.locator(".excerpt"),
      new RegExp(`^${line} *TRANSITION reached := pressure \\* 100 / set_pressure`),
    );
    await shows(fault.locator("mark"), "pressure");

    const download = page.waitForEvent("download");
    await region(page, "Recordings")
      .getByRole("button", { name: /Download .*fault/ })
      .click();
    const name = (await download).suggestedFilename();
    const stored = readFileSync(join(controller.folder, "plc", "recordings", name));
    assert.ok(readFileSync(await (await download).path()).equals(stored));
    await button(page, "Save now").click();
    await eventually(async () => assert.equal(await region(page, "Recordings").getByRole("listitem").count(), 2));

    await fault.getByRole("link", { name: `press.st:${line}` }).click();
    await shows(page.locator(".line.faulted .number"), String(line));
    await shows(page.locator('.line.faulted [data-name="main.set_pressure"]'), "0");

    await go(page, "Overview");
    await button(page, "Reset…").click();
    assert.equal((await controller.status()).state, "FAULT");
    assert.ok(await answer(page, "Cold reset").isDisabled());
    await answer(page, "Reset").click();
    await shows(state(page), "STOP");
    await button(page, "Start…").click();
    await answer(page, "Start").click();
    await shows(state(page), "RUN");
    await stopButton(page).click();
    await shows(state(page), "STOP");
  },

  "it can be worked by keyboard alone": async ({ page, controller }) => {
    await controller.takt("load", press);
    const { keyboard } = page;
    const link = (name: string) => page.getByRole("navigation").getByRole("link", { name });
    await page.goto(controller.url);
    await tabTo(page, page.getByLabel("Token"));
    await keyboard.insertText(await controller.token("engineer"));
    await keyboard.press("Enter");

    await pressByKeyboard(page, link("Variables"));
    await named(page, "main.set_pressure").waitFor();
    await tabTo(page, page.getByRole("tree"));
    await eventually(async () => {
      await keyboard.press("ArrowDown");
      assert.equal(await page.getByRole("treeitem", { selected: true }).getAttribute("data-name"), "main.set_pressure");
    });
    await keyboard.press("Enter");
    await tabTo(page, page.getByRole("dialog", { name: "main.set_pressure" }).getByLabel("New value"));
    await keyboard.type("1500");
    await pressByKeyboard(page, answer(page, "Write"));
    await shows(valueOf(page, "main.set_pressure"), "1500");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await keyboard.press("ArrowLeft");
    await page.getByRole("treeitem", { selected: true, expanded: true }).waitFor();
    await keyboard.press("ArrowLeft");
    await named(page, "main.set_pressure").waitFor({ state: "detached" });

    await pressByKeyboard(page, link("Program"));
    await tabTo(page, page.getByRole("group", { name: "Steps", exact: true }));
    await keyboard.press("ArrowRight");
    await keyboard.press("Enter");
    await shows(page.locator(".line.marked"), /INITIAL_STEP open/);
    await tabTo(page, page.getByRole("group", { name: "Source" }));
    await keyboard.press("ArrowRight");
    await keyboard.press("Enter");
    await page.getByRole("dialog").waitFor();
    await keyboard.press("Escape");

    await pressByKeyboard(page, stopButton(page));
    await shows(state(page), "STOP");
    await pressByKeyboard(page, link("Overview"));
    await pressByKeyboard(page, button(page, "Start…"));
    // A key that bounces or is held closes the question, and starts nothing.
    await page.getByRole("dialog").waitFor();
    await keyboard.press("Enter");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    assert.equal((await controller.status()).state, "STOP");
    await pressByKeyboard(page, button(page, "Start…"));
    await pressByKeyboard(page, answer(page, "Start"));
    await shows(state(page), "RUN");
  },

  "no page is wider than a tablet": async ({ page, controller, open }) => {
    await controller.takt("load", press);
    await page.setViewportSize({ width: 768, height: 1024 });
    await open("view");
    const ready = {
      Overview: ".histogram",
      Devices: ".lamp",
      Variables: ".value",
      Program: ".step",
      Trends: ".picker",
    };
    for (const [name, selector] of Object.entries(ready)) {
      await go(page, name);
      await page.locator(selector).first().waitFor();
      for (const frame of [page.locator("html"), page.getByRole("main")]) {
        assert.equal(await frame.evaluate((element) => element.scrollWidth - element.clientWidth), 0, name);
      }
    }
  },
});
