import type { Cell } from "./layout";

const margin = 14;
const leastGap = 5;

/** What a cell needs on both sides of its axis, and where that is. */
interface Room extends Cell {
  left: number;
  right: number;
  axis: number;
}

const keyOf = ({ row, column }: Cell) => `${row} ${column}`;

/** The room that the cells of a chart need, and from that their places in pixels. */
export class Measures {
  width = 0;
  height = 0;
  private readonly rooms = new Map<string, Room>();
  private readonly heights: number[];
  /** Above each row. */
  private readonly gaps: number[];
  private tops: number[] = [];

  constructor(rows: number) {
    this.heights = new Array<number>(rows).fill(0);
    this.gaps = new Array<number>(rows).fill(leastGap);
  }

  need({ row, column }: Cell, left: number, right: number, height: number): void {
    const room = this.rooms.get(keyOf({ row, column })) ?? { row, column, left, right, axis: 0 };
    this.rooms.set(keyOf(room), { ...room, left: Math.max(room.left, left), right: Math.max(room.right, right) });
    this.heights[row] = Math.max(this.heights[row] ?? 0, height);
  }

  needGap(row: number, height: number): void {
    this.gaps[row] = Math.max(this.gaps[row] ?? 0, height);
  }

  /** Cells right above each other share an axis, as far left as their own rows allow. */
  settle(): void {
    const edges = this.heights.map(() => 0);
    let stack: Room[] = [];
    for (const room of [...this.rooms.values()].sort((a, b) => a.column - b.column || a.row - b.row)) {
      stack.push(room);
      if (!this.rooms.has(keyOf({ row: room.row + 1, column: room.column }))) {
        const axis = stack.reduce((most, each) => Math.max(most, (edges[each.row] ?? 0) + margin + each.left), 0);
        for (const each of stack) {
          each.axis = Math.ceil(axis);
          edges[each.row] = each.axis + each.right;
        }
        stack = [];
      }
    }
    let y = margin;
    this.tops = this.heights.map((height, row) => {
      const top = y + (this.gaps[row] ?? 0);
      y = top + height;
      return top;
    });
    this.width = Math.ceil(edges.reduce((most, edge) => Math.max(most, edge), 0)) + margin;
    this.height = y + margin;
  }

  x = (cell: Cell) => this.rooms.get(keyOf(cell))?.axis ?? 0;
  top = (row: number) => this.tops[row] ?? 0;
  bottom = (row: number) => this.top(row) + (this.heights[row] ?? 0);
}
