import assert from "node:assert/strict";
import { test } from "node:test";
import type { Chart } from "../../console/src/api/types";
import { draw, stepHeight, wrapped, type Drawing } from "../../console/src/chart/drawing";
import { layOut } from "../../console/src/chart/layout";
import { seeded } from "./random";

/** From "a>b b>c,d", in which each word is a transition. The first step is the initial one. */
function chartOf(text: string): Chart {
  const names = [...new Set(text.split(/[ >,]/))];
  const indices = (list = "") => [...new Set(list.split(","))].map((name) => names.indexOf(name));
  return {
    steps: names.map((name, index) => ({ name, initial: index === 0, line: 0, active: "", time: null, actions: [] })),
    transitions: text.split(" ").map((condition) => {
      const [from, to] = condition.split(">");
      return { name: null, from: indices(from), to: indices(to), condition, line: 0 };
    }),
  };
}

/** The steps row by row, a full stop for an empty cell, and then the jumps. */
function picture(text: string): string[] {
  const chart = chartOf(text);
  const { nodes, rows, columns } = layOut(chart);
  const nameAt = (row: number, column: number) =>
    chart.steps[nodes.find((node) => node.row === row && node.column === column)?.index ?? -1]?.name ?? ".";
  const lines = Array.from({ length: Math.ceil(rows / 2) }, (_, row) =>
    Array.from({ length: columns }, (_, column) => nameAt(2 * row, column)).join(""),
  );
  return [...lines.filter((line) => /\w/.test(line)), ...draw(chart).jumps.map((jump) => `>${jump.label}`)];
}

interface Segment {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

function segmentsOf(drawing: Drawing): Segment[] {
  return drawing.lines.map(({ path, y, height }) => {
    const [, x, direction, end] = /^M(\S+) [\d.]+([HV])([\d.]+)/.exec(path) ?? [];
    const thickness = direction === "V" || path.includes("m") ? height : 0;
    return { left: Number(x), right: Number(direction === "H" ? end : x), top: y, bottom: y + thickness };
  });
}

const slack = 0.01;
const touch = (a: Segment, b: Segment) =>
  a.left <= b.right && b.left <= a.right && a.top <= b.bottom + slack && b.top <= a.bottom + slack;

/** Reads the links off the drawing as a person would: by following lines, and the names at jumps. */
function linksRead(drawing: Drawing): string[] {
  const shapes = [
    ...drawing.steps.map(({ x, y, step }) => ({ name: step.name, x, top: y, bottom: y + stepHeight })),
    ...drawing.transitions.map(({ x, y, index }) => ({ name: `#${index}`, x, top: y, bottom: y + 10 })),
    ...drawing.jumps.map(({ x, y, target }) => {
      const at = (each: { x: number; y: number }) => each.x === target.x && each.y === target.y;
      const name = drawing.steps.find(at)?.step.name ?? `#${drawing.transitions.find(at)?.index ?? ""}`;
      return { name, x, top: y, bottom: y + 1 };
    }),
  ];
  const segments = segmentsOf(drawing);
  const links: string[] = [];
  for (const from of shapes) {
    const reached = new Set<(typeof shapes)[number]>();
    // A line is followed down and across, but never up. It ends at the first shape.
    const follow = (x: number, y: number) => {
      const way = segments.filter(
        (each) => each.left === each.right && touch(each, { left: x, right: x, top: y, bottom: y }),
      );
      const end = Math.max(y, ...way.map((each) => each.bottom));
      const stretch = { left: x, right: x, top: y, bottom: end };
      const shape = shapes.find((each) => each.x === x && each.top > y && each.top <= end + slack);
      const bar = segments
        .filter((each) => each.left < each.right && each.top > y && touch(each, stretch))
        .sort((a, b) => a.top - b.top)[0];
      if (bar && (!shape || bar.top < shape.top)) {
        const below = segments.filter(
          (each) => each.left === each.right && touch(each, bar) && each.bottom > bar.bottom + slack,
        );
        const ends = shapes.filter((each) =>
          touch(bar, { left: each.x, right: each.x, top: each.top, bottom: each.top }),
        );
        ends.forEach((each) => reached.add(each));
        const onward = below.map((each) => each.left).filter((next) => !ends.some((each) => each.x === next));
        new Set(onward).forEach((next) => follow(next, bar.bottom + 2 * slack));
      } else if (shape) {
        reached.add(shape);
      } else if (end > y) {
        follow(x, end);
      }
    };
    follow(from.x, from.bottom);
    links.push(...[...reached].map((to) => `${from.name}>${to.name}`));
  }
  return links.sort();
}

function linksOf({ steps, transitions }: Chart): string[] {
  return transitions
    .flatMap(({ from, to }, index) => [
      ...from.map((step) => `${steps[step]?.name ?? ""}>#${index}`),
      ...to.map((step) => `#${index}>${steps[step]?.name ?? ""}`),
    ])
    .sort();
}

test("a sequence goes down, and a jump closes its loop", () => {
  assert.deepEqual(picture("a>b b>c c>a"), ["a", "b", "c", ">a"]);
});

test("the branches of a choice stand side by side and meet again", () => {
  assert.deepEqual(picture("a>b a>c b>d c>d"), ["a.", "bc", "d."]);
  assert.deepEqual(picture("a>b a>c b>c"), ["a.", "b.", "c."]);
});

test("the longest branch goes straight on, and the numbers tell which is tried first", () => {
  const text = "a>b a>c c>d b>e d>e";
  assert.deepEqual(picture(text), ["a.", "cb", "d.", "e."]);
  const orders = draw(chartOf(text)).transitions.map((bar) => `${bar.transition.condition} ${bar.order ?? ""}`);
  assert.deepEqual(orders.sort(), ["a>b 1", "a>c 2", "b>e ", "c>d ", "d>e "]);
});

test("parallel branches part and meet at double lines", () => {
  const text = "a>b,c,d b>e e,c,d>f";
  assert.deepEqual(picture(text), ["a..", "bcd", "e..", "f.."]);
  assert.equal(draw(chartOf(text)).lines.filter((line) => line.path.includes("m")).length, 2);
});

test("steps that cannot be reached are drawn too", () => {
  assert.deepEqual(picture("a>b x>y y>x"), ["ax", "by", ">x"]);
});

test("the lines and jumps of random charts tell exactly their links", () => {
  for (let seed = 1; seed <= 600; seed++) {
    const random = seeded(seed);
    const size = 2 + random(9);
    const some = () => Array.from({ length: random(4) === 0 ? 2 + random(2) : 1 }, () => `s${random(size)}`).join(",");
    const text = Array.from({ length: 1 + random(2 * size) }, () => `${some()}>${some()}`).join(" ");
    const chart = chartOf(text);
    const drawing = draw(chart);
    assert.deepEqual(linksRead(drawing), linksOf(chart), text);
    const places = [...drawing.steps, ...drawing.transitions, ...drawing.jumps].map(({ x, y }) => `${x} ${y}`);
    assert.equal(new Set(places).size, places.length, text);
    assert.equal(drawing.steps.length, chart.steps.length, text);
  }
});

test("a chart of ten thousand steps in a row is drawn", () => {
  const count = 10_000;
  const chart = chartOf("a>b");
  const [step, transition] = [chart.steps[1], chart.transitions[0]];
  assert.ok(step && transition);
  const { steps, jumps } = draw({
    steps: Array.from({ length: count }, (_, index) => ({ ...step, name: `s${index}`, initial: index === 0 })),
    transitions: Array.from({ length: count }, (_, at) => ({ ...transition, from: [at], to: [(at + 1) % count] })),
  });
  assert.deepEqual([steps.length, jumps.map((jump) => jump.label)], [count, ["s0"]]);
});

test("a long condition is wrapped, and marked where it is cut", () => {
  assert.deepEqual(wrapped(" a AND\n  b "), ["a AND b"]);
  const lines = wrapped("sensor AND ".repeat(40));
  assert.equal(lines.length, 3);
  assert.match(lines.join(" "), /^(sensor AND )+[^…]*…$/);
});
