import assert from "node:assert/strict";
import { test } from "node:test";
import type { Variable } from "../../console/src/api/types";
import { pageSize, VariableTree } from "../../console/src/variables/tree";
import { seeded } from "./random";

/** The third child of the top has more than two pages, and the others few children. */
const countOf = (name: string) => (name === ".2" ? 2 * pageSize + 1 : name.length > 6 ? 0 : 4);

function childrenOf(path: string): Variable[] {
  return Array.from({ length: countOf(path) }, (_, index) => {
    const name = `${path}.${index}`;
    const rest = { type: "", section: "", address: null, retain: false, writable: true };
    return { name, label: name, kind: "structure", children: countOf(name), ...rest };
  });
}

const fetchChildren = (path: string, offset: number, limit: number) =>
  Promise.resolve({ children: childrenOf(path).slice(offset, offset + limit) });

test("its rows are those of a walk through the open variables", async () => {
  const random = seeded(1);
  const tree = new VariableTree(fetchChildren, 4, childrenOf(""));
  const open = new Set<string>();
  const walk = (path: string): string[] =>
    childrenOf(path).flatMap(({ name }) => [name, ...(open.has(name) ? walk(name) : [])]);

  for (let round = 0; round < 150; round++) {
    const names = walk("");
    assert.equal(tree.size, names.length);
    for (const [index, name] of names.entries()) {
      await tree.load(tree.rowAt(index));
      const { variable, parent } = tree.rowAt(index);
      assert.deepEqual([variable?.name, names[parent ?? -1] ?? ""], [name, name.replace(/\.\d+$/, "")]);
    }
    const index = random(Math.min(names.length, round % 2 ? 30 : Infinity));
    const name = names[index] ?? "";
    tree.toggle(tree.rowAt(index));
    if (open.has(name)) {
      [...open].filter((each) => `${each}.`.startsWith(`${name}.`)).forEach((each) => open.delete(each));
    } else {
      open.add(name);
    }
  }
});

test("a page that failed to come is asked for again", async () => {
  let attempts = 0;
  const flaky: typeof fetchChildren = (...all) =>
    ++attempts > 1 ? fetchChildren(...all) : Promise.reject(new Error());
  const tree = new VariableTree(flaky, 4, childrenOf(""));
  tree.toggle(tree.rowAt(0));
  await Promise.all([tree.load(tree.rowAt(1)), tree.load(tree.rowAt(2))]);
  assert.deepEqual([attempts, tree.rowAt(1).variable], [1, undefined]);
  await tree.load(tree.rowAt(1));
  assert.equal(tree.rowAt(1).variable?.name, ".0.0");
});
