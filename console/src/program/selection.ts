import type { Program } from "../api/program";
import type { Outline, Pou, PouOutline, Source } from "../api/types";

/** So many methods and actions are shown with their owner. Others have their values when they are chosen themselves. */
const mostMembers = 60;

/** What the Program page shows. */
export interface Selection {
  file: number;
  /** Its number. A file may be shown without one. */
  pou: number | undefined;
  source: Source;
  /** The chosen POU, then its members in the same file. */
  details: Pou[];
  /** To scroll to. */
  line: number;
}

/** The line of the shown text that comes from a line of the user's file, or 0. */
export function shownLine(source: Source, line: number): number {
  return source.origins && line > 0 ? source.origins.indexOf(line) + 1 : line;
}

function innermostAt(pous: PouOutline[], file: number, line: number): number {
  let found = -1;
  pous.forEach((pou, number) => {
    const holds = pou.file === file && pou.first_line <= line && line <= pou.last_line;
    found = holds && pou.first_line >= (pous[found]?.first_line ?? 0) ? number : found;
  });
  return found;
}

export const fullName = (pous: PouOutline[], pou: PouOutline): string => {
  const owner = pou.owner === null ? undefined : pous[pou.owner];
  return owner ? `${owner.name}.${pou.name}` : pou.name;
};

export interface Wish {
  pou: string | null;
  file: string | null;
  /** In the user's file. */
  line: number;
}

/** The address holds names and not numbers, as those would mean something else in the next program. */
export async function select(program: Program, { files, pous }: Outline, wish: Wish): Promise<Selection> {
  const wishedFile = files.findIndex((each) => each.name === wish.file);
  let number = pous.findIndex((pou) => fullName(pous, pou) === wish.pou && (wishedFile < 0 || pou.file === wishedFile));
  if (number < 0 && wishedFile < 0) {
    const firstWith = (test: (pou: PouOutline) => boolean) => pous.findIndex((p) => p.kind === "program" && test(p));
    number = [firstWith((pou) => pou.chart), firstWith(() => true)].find((each) => each >= 0) ?? 0;
  }
  const file = pous[number]?.file ?? Math.max(0, wishedFile);
  const source = await program.source(file);
  const line = wishedFile < 0 ? 0 : shownLine(source, wish.line);
  if (number < 0) {
    number = innermostAt(pous, file, line);
  }
  const pou = pous[number];
  if (!pou) {
    return { file, pou: undefined, source, details: [], line: line || 1 };
  }
  const members = pous.flatMap((each, index) => (each.owner === number && each.file === file ? index : []));
  const details = await Promise.all([number, ...members.slice(0, mostMembers)].map(program.pou));
  return { file, pou: number, source, details, line: line || pou.first_line };
}
