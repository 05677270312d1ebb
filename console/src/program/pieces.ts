import type { Pou } from "../api/types";
import type { Span, Style } from "./highlight";

/** Where a variable is named. `end` counts code points within the line, as the compiler does. */
export interface Use {
  end: number;
  name: string;
}

/** A stretch of a line, and the variable whose value follows it. */
export interface Piece {
  text: string;
  style: Style;
  variable?: string;
}

/** By line number, in the order of the text. Without an instance only global variables have a value. */
export function usesByLine(pous: readonly Pou[], instance: string | undefined): Map<number, Use[]> {
  const lines = new Map<number, Use[]>();
  for (const pou of pous) {
    const applies = instance !== undefined && pou.instances.includes(instance);
    for (const [line, column, length, index] of pou.uses) {
      const variable = pou.variables[index];
      if (variable && (variable.global || applies)) {
        const uses = lines.get(line) ?? [];
        uses.push({
          end: column - 1 + length,
          name: variable.global ? variable.name : `${instance ?? ""}.${variable.name}`,
        });
        lines.set(line, uses);
      }
    }
  }
  lines.forEach((uses) => uses.sort((a, b) => a.end - b.end));
  return lines;
}

export function piecesOf(line: string, spans: readonly Span[], uses: readonly Use[]): Piece[] {
  const offsets = [0];
  for (const character of line) {
    offsets.push((offsets.at(-1) ?? 0) + character.length);
  }
  const variables = new Map(uses.map((use) => [offsets[use.end], use.name]));
  const styled = spans.filter((span) => span.style);
  const cuts = [line.length, ...variables.keys(), ...styled.flatMap((span) => [span.start, span.end])];
  let [start, next] = [0, 0];
  return [...new Set(cuts)]
    .filter((cut): cut is number => Boolean(cut))
    .sort((a, b) => a - b)
    .map((end) => {
      next += (styled[next]?.end ?? Infinity) < end ? 1 : 0;
      const span = styled[next];
      const piece: Piece = { text: line.slice(start, end), style: span && span.start < end ? span.style : "" };
      const variable = variables.get(end);
      start = end;
      return variable === undefined ? piece : { ...piece, variable };
    });
}
