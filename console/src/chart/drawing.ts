// From the grid to boxes, lines and texts in pixels.
import type { Chart, Step, Transition } from "../api/types";
import { layOut, span, type Cell, type Layout, type PlacedNode, type Tail } from "./layout";
import { Measures } from "./measures";

/** Of the monospaced font, at its size in the style sheet. */
export const characterWidth = 6.9;
export const stepHeight = 36;
export const actionHeight = 16;
export const textHeight = 14;
export const actionIndent = 12;

/** Above a row that has lines running across. */
const gap = 8;
const doubleLine = 3;
const longestName = 28;
const conditionWidth = 28;
const conditionLines = 3;

export interface Placed {
  /** Of the column's axis, and of the top. */
  x: number;
  y: number;
  height: number;
}

export interface StepBox extends Placed {
  index: number;
  step: Step;
  label: string;
  width: number;
  actions: { qualifier: string; label: string }[];
  qualifierWidth: number;
  actionWidth: number;
}

export interface TransitionBar extends Placed {
  index: number;
  transition: Transition;
  order: number | undefined;
  lines: string[];
}

export interface Jump extends Placed {
  label: string;
  target: { x: number; y: number };
}

export interface Drawing {
  width: number;
  height: number;
  steps: StepBox[];
  transitions: TransitionBar[];
  jumps: Jump[];
  /** Each is the data of an SVG path. */
  lines: { path: string; y: number; height: number }[];
}

function shortened(text: string, most: number): string {
  const characters = Array.from(text);
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** Whatever is left out is marked, so that a part is not taken for the whole condition. */
export function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && (last.length + word.length < conditionWidth || lines.length === conditionLines)) {
      lines[lines.length - 1] = `${last} ${word}`;
    } else {
      lines.push(word);
    }
  }
  return lines.map((line) => shortened(line, conditionWidth));
}

const widthOf = (texts: string[]) => texts.reduce((most, text) => Math.max(most, text.length * characterWidth), 0);

function stepBox(step: Step, index: number): Omit<StepBox, "x" | "y"> {
  const label = shortened(step.name, longestName);
  const actions = step.actions.map(({ name, qualifier, duration }) => ({
    qualifier,
    label: shortened(duration ? `${name}, ${duration}` : name, longestName),
  }));
  return {
    index,
    step,
    label,
    actions,
    width: 2 * Math.ceil(Math.max(104, widthOf([label]) + 16) / 2),
    height: Math.max(stepHeight, actions.length * actionHeight),
    qualifierWidth: widthOf(["SD", ...actions.map((action) => action.qualifier)]) + 8,
    actionWidth: widthOf(actions.map((action) => action.label)) + 12,
  };
}

function linesOf({ nodes, tails }: Layout, { x, top, bottom }: Measures): Drawing["lines"] {
  const lines: Drawing["lines"] = [];
  const down = (axis: number, from: number, to: number) =>
    lines.push({ path: `M${axis} ${from}V${to}`, y: from, height: to - from });
  /** Parallel branches part and meet at a double line, which reaches a little beyond them. */
  const across = (axes: number[], y: number, double: boolean) => {
    const [from, to] = [Math.min(...axes), Math.max(...axes)];
    const twice = `M${from - 14} ${y}H${to + 14}m0 ${doubleLine}H${from - 14}`;
    lines.push({ path: double ? twice : `M${from} ${y}H${to}`, y, height: doubleLine });
  };

  const meetingOf = (target: PlacedNode) => top(target.row) - (target.kind === "step" ? gap : doubleLine);
  // A line that turns at once to join another ends above its row.
  const turning = new Map(
    tails
      .filter((tail) => tail.joined && tail.row === tail.to.row)
      .map((tail) => [`${tail.row} ${tail.column}`, meetingOf(tail.to)]),
  );

  for (const { kind, row, branches } of nodes) {
    const parting = bottom(row) + (kind === "step" ? gap : doubleLine);
    const axes = branches.map((column, index) => {
      const axis = x({ row: row + 1, column });
      const start = index === 0 ? top(row) : parting + (kind === "step" ? 0 : doubleLine);
      down(axis, start, turning.get(`${row + 1} ${column}`) ?? top(row + 1));
      return axis;
    });
    if (axes.length > 1) {
      across(axes, parting, kind === "transition");
    }
  }
  const meetings = new Map<PlacedNode, Tail[]>();
  for (const tail of tails.filter((each) => each.joined)) {
    meetings.set(tail.to, [...(meetings.get(tail.to) ?? []), tail]);
  }
  for (const [target, arriving] of meetings) {
    const meeting = meetingOf(target);
    arriving.filter((tail) => tail.row < target.row).forEach((tail) => down(x(tail), top(tail.row), meeting));
    across([target, ...arriving].map(x), meeting, target.kind === "transition");
  }
  return lines;
}

export function draw(chart: Chart): Drawing {
  const layout = layOut(chart);
  const measures = new Measures(layout.rows);
  const namesOf = (steps: number[]) => steps.map((step) => chart.steps[step]?.name).join(", ");
  const jumpedTo = new Set(layout.tails.filter((tail) => !tail.joined).map((tail) => tail.to));

  const steps = layout.nodes.flatMap((cell) => {
    const step = cell.kind === "step" ? chart.steps[cell.index] : undefined;
    return step ? { cell, box: stepBox(step, cell.index) } : [];
  });
  for (const { cell, box } of steps) {
    const actions = box.actions.length > 0 ? actionIndent + box.qualifierWidth + box.actionWidth : 0;
    measures.need(cell, box.width / 2, box.width / 2 + actions, box.height);
  }

  const transitions = layout.nodes.flatMap((cell) => {
    const transition = cell.kind === "transition" ? chart.transitions[cell.index] : undefined;
    if (!transition) {
      return [];
    }
    // Where not all of its steps could be joined to it by a line, it names them.
    const sources = jumpedTo.has(cell) ? wrapped(`from ${namesOf(transition.from)}:`) : [];
    const lines = [...sources, ...wrapped(transition.condition)];
    const height = lines.length * textHeight + 6;
    measures.need(cell, 28, 18 + widthOf(lines), height);
    return { cell, bar: { index: cell.index, transition, order: cell.order, lines, height } };
  });

  const jumps = layout.tails.flatMap((tail) => {
    if (tail.joined) {
      measures.needGap(tail.to.row, 2 * gap);
      span(tail.row, tail.to.row).forEach((row) => measures.need({ row, column: tail.column }, 14, 14, 0));
      return [];
    }
    const { kind, index } = tail.to;
    const target = kind === "step" ? namesOf([index]) : `joins to ${namesOf(chart.transitions[index]?.to ?? [])}`;
    const label = shortened(target, conditionWidth);
    measures.need(tail, 10, 12 + widthOf([label]), textHeight + 4);
    return { tail, label };
  });

  const parted = new Set(layout.nodes.filter((node) => node.branches.length > 1).map((node) => node.row + 1));
  const met = new Set(layout.tails.filter((tail) => tail.joined).map((tail) => tail.to.row));
  parted.forEach((row) => measures.needGap(row, (met.has(row) ? 3 : 1.75) * gap));
  measures.settle();

  const at = (cell: Cell) => ({ x: measures.x(cell), y: measures.top(cell.row) });
  return {
    width: measures.width,
    height: measures.height,
    steps: steps.map(({ cell, box }) => ({ ...box, ...at(cell) })),
    transitions: transitions.map(({ cell, bar }) => ({ ...bar, ...at(cell) })),
    jumps: jumps.map(({ tail, label }) => ({ label, target: at(tail.to), height: textHeight, ...at(tail) })),
    lines: linesOf(layout, measures),
  };
}
