import type { Chart } from "../api/types";

/** A step or a transition. A link always leads from one kind to the other. */
export interface Node {
  kind: "step" | "transition";
  /** In the chart's list of that kind. */
  index: number;
  next: Link[];
  /** Links lead down, so it is below all that comes before it, loops apart. Steps have the even rows. */
  row: number;
  /** The link from the row just above, by which it hangs in the tree. */
  stem: Link | undefined;
  /** How many rows of the tree hang on it. */
  height: number;
}

export interface Link {
  from: Node;
  to: Node;
  /** It closes a loop, or enters a part that was reached from another start. */
  back: boolean;
}

function nodesOf({ steps, transitions }: Chart): Node[] {
  const make = (kind: Node["kind"], index: number): Node => ({
    kind,
    index,
    next: [],
    row: 0,
    stem: undefined,
    height: 0,
  });
  const stepNodes = steps.map((_, index) => make("step", index));
  const connect = (from: Node | undefined, to: Node | undefined) => to && from?.next.push({ from, to, back: false });
  transitions.forEach(({ from, to }, index) => {
    const transition = make("transition", index);
    from.forEach((step) => connect(stepNodes[step], transition));
    to.forEach((step) => connect(transition, stepNodes[step]));
  });
  return stepNodes;
}

/** What can be reached from the root and was not before, each node before all it leads to. It marks the back links. */
function explore(root: Node, seen: Set<Node>): Node[] {
  const finished = new Set<Node>();
  // Not by recursion, as a chart may have thousands of steps in a row.
  const path = [{ node: root, links: root.next.values() }];
  seen.add(root);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const link = top.links.next().value;
    if (!link) {
      finished.add(top.node);
      path.pop();
    } else if (seen.has(link.to)) {
      link.back = !finished.has(link.to);
    } else {
      seen.add(link.to);
      path.push({ node: link.to, links: link.to.next.values() });
    }
  }
  return [...finished].reverse();
}

/** Gives the chart's steps and transitions their rows, and hangs them into trees. Returns the trees' roots. */
export function rank(chart: Chart): Node[] {
  const steps = nodesOf(chart);
  const entered = new Set(chart.transitions.flatMap((transition) => transition.to));
  const starts = [
    ...steps.filter((step) => chart.steps[step.index]?.initial),
    ...steps.filter((step) => !entered.has(step.index)),
    ...steps,
  ];
  const seen = new Set<Node>();
  const roots: Node[] = [];
  for (const root of starts) {
    if (seen.has(root)) {
      continue;
    }
    roots.push(root);
    const order = explore(root, seen);
    // Of equally long ways the one that is written first comes last in this order, and so gets the stem.
    for (const link of order.flatMap((node) => node.next)) {
      if (!link.back && link.from.row + 1 >= link.to.row) {
        link.to.row = link.from.row + 1;
        link.to.stem = link;
      }
    }
    for (const node of order.reverse()) {
      if (node.stem) {
        node.stem.from.height = Math.max(node.stem.from.height, node.height + 1);
      }
    }
  }
  return roots;
}
