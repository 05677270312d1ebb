import { useCallback, useState } from "preact/hooks";
import type { Program } from "../api/program";
import { useAnswer } from "../live/hooks";
import { useProgram } from "../session/context";
import { count } from "../widgets/format";
import { Pending } from "../widgets/problem";
import { pageSize, VariableTree } from "./tree";
import { TreeView } from "./tree_view";
import { useSettled } from "./use_settled";

const mostMatches = 1_000;

async function treeFor(program: Program, text: string): Promise<{ tree: VariableTree; summary: string }> {
  if (text) {
    const { matches, truncated } = await program.search(text, mostMatches);
    const summary = truncated ? `The first ${count(matches.length)} matches` : `${count(matches.length)} found`;
    return { tree: new VariableTree(program.children, matches.length, matches), summary };
  }
  const { total, children } = await program.children("", 0, pageSize);
  const tree = new VariableTree(program.children, total, children);
  if (children[0]?.section === "program" && children[1]?.section !== "program") {
    tree.toggle(tree.rowAt(0));
  }
  return { tree, summary: "" };
}

export function VariablesPage() {
  const program = useProgram();
  const [typed, setTyped] = useState("");
  const text = useSettled(typed.trim());
  const { value, error } = useAnswer(useCallback(() => treeFor(program, text), [program, text]));
  return (
    <div class="page variables">
      <div class="toolbar">
        <input
          type="search"
          aria-label="Search variables"
          placeholder="Search by name or address"
          spellcheck={false}
          autocapitalize="off"
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <span class="muted grow" role="status">
          {value?.summary}
        </span>
        <span class="muted">Choose a variable to write, force or trend it</span>
      </div>
      {value ? <TreeView key={text} tree={value.tree} /> : <Pending error={error} />}
    </div>
  );
}
