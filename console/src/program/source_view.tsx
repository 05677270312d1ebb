import { Fragment } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Source } from "../api/types";
import { useValues } from "../live/hooks";
import { useInspect } from "../session/context";
import { Card } from "../widgets/card";
import { rove } from "../widgets/roving";
import { useRows } from "../widgets/use_rows";
import { Value } from "../widgets/value";
import { highlighter } from "./highlight";
import { piecesOf, type Use } from "./pieces";

const lineHeight = 21;
const linesAbove = 3;
const widestValue = 32;

/** A line to scroll to. Each new object scrolls again. */
export interface Target {
  line: number;
  marked: boolean;
}

interface Props {
  source: Source;
  translated: boolean;
  uses: ReadonlyMap<number, Use[]>;
  /** The first and last line that the values are for. */
  range: [number, number] | undefined;
  target: Target;
  faultLine: number;
}

export function SourceView({ source, translated, uses, range, target, faultLine }: Props) {
  const inspect = useInspect();
  const lines = useMemo(() => source.text.replace(/\n$/, "").split("\n"), [source]);
  const spansOf = useMemo(() => highlighter(lines), [lines]);
  const { scroller, height, indices, topOf } = useRows(lines.length, lineHeight);
  const values = useValues(indices.flatMap((index) => uses.get(index + 1) ?? []).map((use) => use.name));
  useLayoutEffect(() => {
    scroller.current?.scrollTo(0, (target.line - 1 - linesAbove) * lineHeight);
  }, [scroller, target]);

  // A value's place only grows, so that the text does not twitch as digits come and go.
  const widths = useRef(new Map<string, number>()).current;
  const widthOf = (name: string) => {
    const text = values.get(name)?.value ?? "";
    widths.set(name, Math.min(widestValue, Math.max(widths.get(name) ?? 1, text === "TRUE" ? 5 : text.length)));
    return `${widths.get(name) ?? 1}ch`;
  };
  const classOf = (line: number) =>
    [
      "line",
      range && (line < range[0] || line > range[1]) && "outside",
      target.marked && line === target.line && "marked",
      line === faultLine && "faulted",
    ]
      .filter(Boolean)
      .join(" ");

  return (
    <Card title={source.name} class="source" tools={translated && <span class="muted">as translated to ST</span>}>
      <div ref={scroller} class="scroller" role="group" aria-label="Source" tabIndex={0} onKeyDown={rove}>
        <div class="virtual" style={{ height: `${height}px`, "--digits": `${String(lines.length).length}ch` }}>
          {indices.map((index) => (
            <div key={index} class={classOf(index + 1)} style={{ top: `${topOf(index)}px` }}>
              <span class="number">{index + 1}</span>
              {piecesOf(lines[index] ?? "", spansOf(index), uses.get(index + 1) ?? []).map(
                ({ text, style, variable }, at) => (
                  <Fragment key={at}>
                    <span class={style && `st-${style}`}>{text}</span>
                    {variable !== undefined && (
                      <button
                        tabIndex={-1}
                        data-rove
                        data-name={variable}
                        aria-description={variable}
                        style={{ "--width": widthOf(variable) }}
                        onClick={() => inspect(variable)}
                      >
                        <Value reading={values.get(variable)} />
                      </button>
                    )}
                  </Fragment>
                ),
              )}
            </div>
          ))}
        </div>
      </div>
    </Card>
  );
}
