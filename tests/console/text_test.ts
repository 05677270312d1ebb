import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { answer, browserTests, go, inspect, named, region, valueOf } from "./browser";
import { shows } from "./waiting";

const markup = "<b id=made>x</b><img id=made src=/icon.svg>&amp;";

const marked = `PROGRAM main
  VAR text : STRING := '${markup}'; one, two : INT := 1; END_VAR
  INITIAL_STEP first: divide(N); END_STEP
  TRANSITION FROM first TO second := text = '<b id=made>'; END_TRANSITION
  STEP second: END_STEP
  ACTION divide:
    (* ${markup} 𝄞𝄞 *) two := 2 / one;
  END_ACTION
END_PROGRAM
`;

const blocks = `FUNCTION_BLOCK Tank
  VAR_INPUT level : INT; END_VAR
  VAR doubled : INT; END_VAR
  METHOD Double
    doubled := level * 2;
  END_METHOD
  THIS.Double();
END_FUNCTION_BLOCK
PROGRAM main
  VAR left, right : Tank; END_VAR
  left(level := 11);
  right(level := 30);
END_PROGRAM
`;

const imported = `<TcPlcObject><POU Name="MAIN">
<Declaration>PROGRAM MAIN VAR share : INT := 4; part : INT; END_VAR</Declaration>
<Implementation><ST>IF share &lt; 9 THEN
  part := 20 / share;
END_IF</ST></Implementation></POU></TcPlcObject>
`;

browserTests("The program's text", {
  "stays text in names, comments, strings, charts, forces and faults": async ({ page, controller, open }) => {
    const file = join(controller.folder, "<b id=made>.st");
    writeFileSync(file, marked);
    await controller.takt("load", file);
    const nothingMade = async () => assert.equal(await page.locator("#made").count(), 0);

    await open("engineer", "Program");
    await shows(page.locator(".source h2"), /<b id=made>\.st$/);
    // Each value follows its own name, also behind characters that take two UTF-16 units.
    await shows(page.locator(".line").nth(6), `7    (* ${markup} 𝄞𝄞 *) two2 := 2 / one1;`);
    await shows(valueOf(page, "main.text"), `'${markup}'`);
    await shows(page.locator(".transition text"), "text = '<b id=made>'");
    await nothingMade();

    await go(page, "Variables");
    await inspect(page, "main.text");
    await page.getByLabel("New value").fill(`'!${markup}'`);
    await answer(page, "Force").click();
    await shows(valueOf(page, "main.text"), `'!${markup}'`);
    await nothingMade();

    await controller.takt("write", "main.one", "0");
    await go(page, "Overview");
    for (const name of ["Forces", "Forced variables", "Fault", "Log"]) {
      await shows(region(page, name), new RegExp(markup));
    }
    await shows(region(page, "Fault").locator("mark"), "2");
    await nothingMade();
    await region(page, "Fault").getByRole("link").click();
    await shows(page.locator(".line.faulted .number"), "7");
  },

  "is that of its translation if it was imported, with values and the fault's line": async ({
    page,
    controller,
    open,
  }) => {
    const file = join(controller.folder, "MAIN.TcPOU");
    writeFileSync(file, imported);
    await controller.takt("load", file);
    await open("view", "Program");
    await shows(page.locator(".line", { hasText: "20 /" }), /part5 := 20 \/ share4;$/);

    await controller.takt("write", "MAIN.share", "0");
    await go(page, "Overview");
    await shows(region(page, "Fault"), /MAIN\.TcPOU:4/);
    await region(page, "Fault").getByRole("link").click();
    await shows(page.locator(".line.faulted"), /part5 := 20 \/ share0;$/);
  },

  "has the values of the chosen instance": async ({ page, controller, open }) => {
    await controller.load(blocks);
    await open("view", "Program");
    await page.getByLabel("Show").selectOption({ label: "Tank (function block)" });
    await shows(page.locator(".line").nth(4), "5    doubled22 := level11 * 2;");
    await page.getByLabel("Instance").selectOption("main.right");
    await shows(page.locator(".line").nth(4), "5    doubled60 := level30 * 2;");
    assert.equal(await named(page, "main.left.level").count(), 0);
  },
});
