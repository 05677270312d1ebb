import { useEffect, useRef, useState } from "preact/hooks";
import { isComposite } from "../api/kinds";
import type { Reading } from "../api/types";
import { useValues } from "../live/hooks";
import { useSubject } from "../live/use_subject";
import { useInspect } from "../session/context";
import { count } from "../widgets/format";
import { Icon } from "../widgets/icon";
import { useRows } from "../widgets/use_rows";
import { Value } from "../widgets/value";
import type { Row, VariableTree } from "./tree";

const rowHeight = matchMedia("(pointer: coarse)").matches ? 36 : 28;
/** Pages are fetched at this pace, so that dragging the scroll bar does not ask for all that it passes. */
const loadPeriod = 60;
const notedSections = ["input", "output", "global", "access"];

function Cells({ row: { variable, depth }, reading }: { row: Row; reading: Reading | undefined }) {
  const notes = variable && [
    notedSections.includes(variable.section) && variable.section,
    variable.retain && "retain",
    !variable.writable && !isComposite(variable) && "read-only",
  ];
  return (
    <>
      <span class="name" style={{ paddingLeft: `${depth * 18}px` }} title={variable?.name}>
        <span class="twist">{Boolean(variable?.children) && <Icon name="open" />}</span>
        <code>{variable ? (depth === 0 ? variable.name : variable.label) : "…"}</code>
      </span>
      <span>
        {variable &&
          (isComposite(variable) ? (
            <span class="muted">{count(variable.children)} inside</span>
          ) : (
            <Value reading={reading} />
          ))}
      </span>
      <code class="type">{variable?.type}</code>
      <code class="muted">{variable?.address}</code>
      <span class="muted">{notes?.filter(Boolean).join(", ")}</span>
    </>
  );
}

export function TreeView({ tree }: { tree: VariableTree }) {
  useSubject(tree);
  const inspect = useInspect();
  const { size } = tree;
  const { scroller, height, indices, perPage, topOf, reveal } = useRows(size, rowHeight);
  const [cursor, setCursor] = useState(0);
  const rows = indices.map((index) => ({ index, row: tree.rowAt(index) }));
  const values = useValues(
    rows.flatMap(({ row: { variable } }) => (variable && !isComposite(variable) ? variable.name : [])),
  );

  const shown = useRef(rows);
  shown.current = rows;
  useEffect(() => {
    const load = () => shown.current.forEach(({ row }) => void tree.load(row));
    const timer = setInterval(load, loadPeriod);
    return () => clearInterval(timer);
  }, [tree]);

  const go = (index: number) => {
    const bounded = Math.max(0, Math.min(size - 1, index));
    setCursor(bounded);
    reveal(bounded);
  };
  const activate = (row: Row) => {
    if (row.variable && !isComposite(row.variable)) {
      inspect(row.variable.name);
    } else {
      tree.toggle(row);
    }
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const row = tree.rowAt(cursor);
    const keys: Partial<Record<string, () => void>> = {
      ArrowDown: () => go(cursor + 1),
      ArrowUp: () => go(cursor - 1),
      PageDown: () => go(cursor + perPage),
      PageUp: () => go(cursor - perPage),
      Home: () => go(0),
      End: () => go(size - 1),
      ArrowRight: () => (row.open ? go(cursor + 1) : tree.toggle(row)),
      ArrowLeft: () => (row.open ? tree.toggle(row) : go(row.parent ?? cursor)),
      Enter: () => activate(row),
    };
    const action = event.altKey ? undefined : keys[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  };
  const path = tree.rowAt(indices[Math.min(indices.length - 1, 4)] ?? 0).branch.path;

  return (
    <div class="card tree">
      <div class="columns heading" aria-hidden="true">
        <span>Name {indices[0] !== 0 && path && <code>in {path}</code>}</span>
        <span>Value</span>
        <span>Type</span>
        <span>Address</span>
        <span />
      </div>
      <div
        ref={scroller}
        class="scroller"
        role="tree"
        aria-label="Variables"
        aria-activedescendant={`row-${cursor}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div class="virtual" style={{ height: `${height}px` }}>
          {rows.map(({ index, row }) => (
            <div
              key={index}
              id={`row-${index}`}
              class="columns"
              role="treeitem"
              aria-level={row.depth + 1}
              aria-setsize={row.branch.total}
              aria-posinset={row.position + 1}
              aria-expanded={row.variable?.children ? row.open : undefined}
              aria-selected={index === cursor}
              data-name={row.variable?.name}
              style={{ top: `${topOf(index)}px`, height: `${rowHeight}px` }}
              onClick={() => {
                setCursor(index);
                activate(row);
              }}
            >
              <Cells row={row} reading={row.variable && values.get(row.variable.name)} />
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
