import type { Variable } from "../api/types";
import { Subject } from "../live/subject";

export const pageSize = 200;

type FetchChildren = (path: string, offset: number, limit: number) => Promise<{ children: Variable[] }>;

/** The children of one open variable, of which only some pages have been fetched. */
interface Branch {
  path: string;
  total: number;
  /** Undefined while it is under way. */
  pages: Map<number, Variable[] | undefined>;
  /** By the children's positions. */
  open: Map<number, Branch>;
}

export interface Row {
  /** Undefined until its page has come. */
  variable: Variable | undefined;
  depth: number;
  open: boolean;
  /** The index of the parent's row. */
  parent: number | undefined;
  branch: Branch;
  position: number;
}

const sizeOf = (branch: Branch): number => [...branch.open.values()].reduce((sum, b) => sum + sizeOf(b), branch.total);

/** A tree as a list of rows. Its cost is by the open variables and the rows looked at, not by the program's size. */
export class VariableTree extends Subject {
  private readonly root: Branch;

  /** `first` holds at least the first page of the top level. */
  constructor(
    private readonly fetchChildren: FetchChildren,
    total: number,
    first: Variable[],
  ) {
    super();
    this.root = { path: "", total, pages: new Map(), open: new Map() };
    for (let offset = 0; offset < first.length; offset += pageSize) {
      this.root.pages.set(offset / pageSize, first.slice(offset, offset + pageSize));
    }
  }

  get size(): number {
    return sizeOf(this.root);
  }

  rowAt(index: number, branch = this.root, depth = 0, parent?: number): Row {
    const start = parent === undefined ? 0 : parent + 1;
    let position = index - start;
    let skipped = 0;
    for (const [at, child] of [...branch.open].sort(([a], [b]) => a - b)) {
      if (position <= at) {
        break;
      }
      const size = sizeOf(child);
      if (position <= at + size) {
        return this.rowAt(index, child, depth + 1, start + skipped + at);
      }
      position -= size;
      skipped += size;
    }
    const variable = branch.pages.get(Math.floor(position / pageSize))?.[position % pageSize];
    return { variable, depth, open: branch.open.has(position), parent, branch, position };
  }

  toggle({ variable, branch, position }: Row): void {
    if (!branch.open.delete(position) && variable && variable.children > 0) {
      branch.open.set(position, { path: variable.name, total: variable.children, pages: new Map(), open: new Map() });
    }
    this.changed();
  }

  /** Fetches the row's page unless it is there or under way. After a failure it can be asked for again. */
  async load({ branch, position }: Row): Promise<void> {
    const page = Math.floor(position / pageSize);
    if (branch.pages.has(page)) {
      return;
    }
    branch.pages.set(page, undefined);
    try {
      branch.pages.set(page, (await this.fetchChildren(branch.path, page * pageSize, pageSize)).children);
      this.changed();
    } catch {
      branch.pages.delete(page);
    }
  }
}
