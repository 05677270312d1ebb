// Puts a chart on a grid so that no two lines cross. Branches that meet again are joined by a line where there is
// room for one, and by a jump elsewhere.
import type { Chart } from "../api/types";
import { rank, type Link, type Node } from "./graph";

/** A wider chart is narrowed by drawing jumps instead of long lines. */
const comfortableColumns = 4;

export interface Cell {
  row: number;
  column: number;
}

export interface PlacedNode extends Cell {
  kind: Node["kind"];
  index: number;
  /** The columns in which its links go on, in the next row. */
  branches: number[];
  /** Of a transition that is one of a choice, in which order it is tried. */
  order: number | undefined;
}

/** A link that is no stem. It starts in a cell of its own, below the node that it comes from. */
export interface Tail extends Cell {
  from: PlacedNode;
  to: PlacedNode;
  /** Drawn as a line down its column and across to its target, and otherwise as a jump. */
  joined: boolean;
}

export interface Layout {
  nodes: PlacedNode[];
  tails: Tail[];
  rows: number;
  columns: number;
}

const isStem = (link: Link) => link.to.stem === link;
const heightOf = (link: Link) => (isStem(link) ? link.to.height + 1 : 0);

/** The longest way goes straight down, and the others beside it in their order. */
function arranged(node: Node): Link[] {
  const most = Math.max(...node.next.map(heightOf));
  const longest = node.next.find((link) => heightOf(link) === most);
  return longest ? [longest, ...node.next.filter((link) => link !== longest)] : [];
}

class Grid {
  readonly nodes = new Map<Node, PlacedNode>();
  readonly tails: (Cell & { link: Link })[] = [];
  /** For each row, the first column that is still free. */
  readonly free: number[] = [];

  /** `keepsLane` says for which links the column is kept free down to their target. */
  constructor(
    roots: Node[],
    private readonly keepsLane: (link: Link) => boolean,
  ) {
    for (const root of roots) {
      const waiting: Link[] = [];
      this.placeColumn(root, undefined, waiting);
      for (let link = waiting.pop(); link; link = waiting.pop()) {
        this.placeColumn(isStem(link) ? link.to : undefined, link, waiting);
      }
    }
  }

  /** Places what hangs straight below `entry`, and leaves the side branches in `waiting`, the lowest and leftmost last. */
  private placeColumn(first: Node | undefined, entry: Link | undefined, waiting: Link[]): void {
    const chain: { node: Node; above: Link | undefined }[] = [];
    let link = entry;
    for (let node = first; node; node = link && isStem(link) ? link.to : undefined) {
      chain.push({ node, above: link });
      const [straight, ...beside] = arranged(node);
      waiting.push(...beside.reverse());
      link = straight;
    }
    const top = entry ? entry.from.row + 1 : 0;
    const end = link ? link.from.row + 1 : (chain.at(-1)?.node.row ?? 0);
    const bottom = link && !link.back && this.keepsLane(link) ? Math.max(end, link.to.row - 1) : end;
    const column = this.free.slice(top, bottom + 1).reduce((most, each) => Math.max(most, each), 0);
    for (let row = top; row <= bottom; row++) {
      this.free[row] = column + 1;
    }
    const branchFrom = (each: Link | undefined) => each && this.nodes.get(each.from)?.branches.push(column);
    for (const { node, above } of chain) {
      const order = above && node.kind === "transition" && above.from.next.length > 1 ? above : undefined;
      this.nodes.set(node, {
        kind: node.kind,
        index: node.index,
        row: node.row,
        column,
        branches: [],
        order: order && order.from.next.indexOf(order) + 1,
      });
      branchFrom(above);
    }
    if (link) {
      branchFrom(link);
      this.tails.push({ row: end, column, link });
    }
  }
}

/** The numbers from one to the other, ascending. */
export const span = (a: number, b: number) =>
  Array.from({ length: Math.abs(b - a) + 1 }, (_, at) => Math.min(a, b) + at);
const keyOf = (row: number, column: number) => `${row} ${column}`;

/** Joins the tails that can reach their target without touching anything else. */
function join(nodes: PlacedNode[], tails: Tail[]): void {
  // Above each cell is a gap in which lines run across. This says for each where the line in it leads.
  const gaps = new Map<string, PlacedNode>();
  const taken = new Set<string>();
  for (const node of nodes) {
    gaps.set(keyOf(node.row, node.column), node);
    span(node.column, node.branches.at(-1) ?? node.column).forEach((column) => taken.add(keyOf(node.row, column)));
  }
  tails.forEach((tail) => gaps.set(keyOf(tail.row, tail.column), tail.to));

  // The ends of parallel branches come first, since a jump tells them least well.
  const urgency = (tail: Tail) => (tail.to.kind === "transition" ? 0 : 1);
  const downward = tails.filter((tail) => tail.to.row >= tail.row);
  for (const tail of downward.sort((a, b) => urgency(a) - urgency(b) || b.row - a.row)) {
    const down = span(tail.row, tail.to.row).map((row) => keyOf(row, tail.column));
    const way = [...down, ...span(tail.column, tail.to.column).map((column) => keyOf(tail.to.row, column))];
    tail.joined =
      way.every((key) => (gaps.get(key) ?? tail.to) === tail.to) && !down.slice(0, -1).some((key) => taken.has(key));
    if (tail.joined) {
      way.forEach((key) => gaps.set(key, tail.to));
    }
  }
}

function finish(grid: Grid): Layout {
  const nodes = [...grid.nodes.values()];
  const tails = grid.tails.flatMap(({ row, column, link }) => {
    const [from, to] = [grid.nodes.get(link.from), grid.nodes.get(link.to)];
    return from && to ? { row, column, from, to, joined: false } : [];
  });
  join(nodes, tails);
  return { nodes, tails, rows: grid.free.length, columns: widthOf(grid) };
}

const widthOf = (grid: Grid) => grid.free.reduce((most, each) => Math.max(most, each), 0);

export function layOut(chart: Chart): Layout {
  const roots = rank(chart);
  const narrow = new Grid(roots, (link) => link.to.kind === "transition");
  const wide = new Grid(roots, () => true);
  return finish(widthOf(wide) <= Math.max(comfortableColumns, widthOf(narrow)) ? wide : narrow);
}
