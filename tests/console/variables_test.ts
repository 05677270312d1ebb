import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { answer, browserTests, inspect, named, valueOf } from "./browser";
import { counter } from "./programs";
import { eventually, shows } from "./waiting";

const list = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index)).join("\n");

/** 100,000 variables with names of their own, and an array of a million. Each holds the number in its name. */
const large = `TYPE Unit : STRUCT
${list(100, (index) => `v${index} : DINT := ${index};`)}
END_STRUCT END_TYPE
PROGRAM main
  VAR
    table : ARRAY[1..1000000] OF DINT;
    i : DINT;
${list(1000, (index) => `unit${index} : Unit;`)}
  END_VAR
  IF table[1] = 0 THEN
    FOR i := 1 TO 1000000 DO table[i] := i; END_FOR;
  END_IF;
END_PROGRAM
CONFIGURATION plant RESOURCE cpu ON PLC
  TASK slow(INTERVAL := T#100ms, PRIORITY := 1);
  PROGRAM main WITH slow : main;
END_RESOURCE END_CONFIGURATION
`;

/** The label and the value of each row that has both, at one moment. */
const rowsOf = (page: Page) =>
  page
    .locator("[role=treeitem]:has(.value.live)")
    .evaluateAll((rows) =>
      rows.map((row) => [row.querySelector("code")?.textContent, row.querySelector(".value")?.textContent]),
    );

browserTests("Variables", {
  "of a large program are fetched and read only where they show": async ({ page, controller, open }) => {
    await controller.load(large);
    let mostRead = 0;
    let pages = 0;
    page.on("request", (request) => {
      pages += Number(request.url().endsWith("/variables"));
      if (request.url().endsWith("/read")) {
        mostRead = Math.max(mostRead, (request.postDataJSON() as { names: string[] }).names.length);
      }
    });
    await open("view", "Variables");
    await named(page, "main.table").click();
    await shows(valueOf(page, "main.table[3]"), "3");

    const tree = page.getByRole("tree");
    for (const share of [0.5, 0.25, 0.251, 0.9]) {
      await tree.evaluate((element, at) => element.scrollTo(0, element.scrollHeight * at), share);
      const wrong: unknown[] = [];
      await eventually(async () => {
        const rows = await rowsOf(page);
        wrong.push(...rows.filter(([label, value]) => label !== `[${value ?? ""}]`));
        assert.ok(rows.length > 15 && Math.abs(Number(rows[0]?.[1]) - share * 1_001_003) < 200);
      });
      assert.deepEqual(wrong, []);
    }
    await tree.press("End");
    await named(page, "main.unit999").waitFor();
    await tree.press("ArrowRight");
    await page.getByRole("treeitem", { selected: true, expanded: true }).waitFor();
    await tree.press("End");
    await shows(valueOf(page, "main.unit999.v99"), "99");
    const [row, frame] = [await named(page, "main.unit999.v99").boundingBox(), await tree.boundingBox()];
    assert.ok(row && frame && row.y >= frame.y && row.y + row.height <= frame.y + frame.height + 1);
    assert.ok((await page.getByRole("treeitem").count()) < 50);

    await page.getByRole("searchbox").fill("unit777.v42");
    await page.getByText("1 found").waitFor();
    await shows(valueOf(page, "main.unit777.v42"), "42");
    await page.getByRole("searchbox").fill("v5");
    await page.getByText("The first 1\u202f000 matches").waitFor();
    assert.ok(mostRead > 0 && mostRead < 50, `${mostRead} at once`);
    assert.ok(pages < 30, `${pages} pages`);
  },

  "of 64 bits keep every digit": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("operate", "Variables");
    await shows(valueOf(page, "main.big"), "18446744073709551615");
    await inspect(page, "main.big");
    await page.getByLabel("New value").fill("9007199254740993");
    await answer(page, "Write").click();
    await shows(valueOf(page, "main.big"), "9007199254740993");
    assert.equal(await controller.takt("read", "main.big"), "9007199254740993");
  },
});
