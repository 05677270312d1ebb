import assert from "node:assert/strict";
import { test } from "node:test";
import type { Pou } from "../../console/src/api/types";
import { highlighter } from "../../console/src/program/highlight";
import { piecesOf, usesByLine, type Use } from "../../console/src/program/pieces";

function marked(lines: string[], index: number, uses: Use[] = []): string {
  return piecesOf(lines[index] ?? "", highlighter(lines)(index), uses)
    .map(({ text, style, variable }) => (style ? `<${style} ${text}>` : text) + (variable ? `[${variable}]` : ""))
    .join("");
}

test("a comment goes on over lines, and a string hides one", () => {
  const lines = ["IF a (*", "THEN", "*) end_if x := '(* $' ' + 16#F; // INT"];
  assert.equal(
    marked(lines, 2),
    "<comment *)> <keyword end_if> x := <string '(* $' '> + <number 16#F>; <comment // INT>",
  );
  assert.equal(marked(lines, 1), "<comment THEN>");
  assert.equal(marked(lines, 0), "<keyword IF> a <comment (*>");
});

test("a value follows its name, whatever characters come before", () => {
  const uses = [
    { end: 9, name: "main.a" },
    { end: 14, name: "main.b" },
  ];
  assert.equal(marked(["(*𝄞ä*)\t a := b"], 0, uses), "<comment (*𝄞ä*)>\t a[main.a] := b[main.b]");
});

test("without one of its own instances a POU has values only for globals", () => {
  const pou: Pou = {
    instances: ["main.pump"],
    truncated: false,
    chart: null,
    variables: [
      { name: "speed", global: false, kind: "integer" },
      { name: "limit", global: true, kind: "integer" },
    ],
    uses: [
      [3, 1, 5, 0],
      [3, 10, 5, 1],
    ],
  };
  const namesFor = (instance: string | undefined) =>
    usesByLine([pou], instance)
      .get(3)
      ?.map((use) => use.name);
  assert.deepEqual(namesFor("main.pump"), ["main.pump.speed", "limit"]);
  assert.deepEqual(namesFor("main.valve"), ["limit"]);
  assert.deepEqual(namesFor(undefined), ["limit"]);
});
