import { withGaps, type NumberedSample } from "./capture";

const number = /^-?\d+(\.\d+)?(E[+-]?\d+)?$/i;

/** As RFC 4180 says. What a spreadsheet would take for a formula gets an apostrophe in front. */
export function cell(text: string): string {
  const harmless = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/.test(text) && !number.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(harmless) ? `"${harmless.replaceAll('"', '""')}"` : harmless;
}

/** Rounded to microseconds, which a number holds exactly for centuries. */
function milliseconds(nanoseconds: number): string {
  return (Math.round(nanoseconds / 1000) / 1000).toFixed(3).replace(/\.?0+$/, "");
}

/** The columns are those of `takt sim`. A row of empty cells stands where samples were lost. */
export function toCsv(names: readonly string[], samples: readonly NumberedSample[]): string {
  const header = ["scan", "time_ms", ...names];
  const rows = withGaps(samples).map((sample) =>
    sample ? [String(sample.scan), milliseconds(sample.time_ns), ...sample.values] : header.map(() => ""),
  );
  return [header, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}
