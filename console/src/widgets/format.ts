const grouped = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** With narrow blanks between the thousands, which nobody takes for a decimal mark. */
export const count = (number: number) => grouped.format(number).replaceAll(",", "\u202f");
export const counted = (number: number, noun: string) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
export const words = (identifier: string) => identifier.replaceAll("_", " ");

function scaled(number: number, units: string[]): string {
  const power = units.findIndex((_, index) => number < 999.5 * 1000 ** index || index === units.length - 1);
  return `${short.format(number / 1000 ** power).replaceAll(",", "")} ${units[power] ?? ""}`;
}

/** To three digits. */
export const microseconds = (time: number) => scaled(time, ["µs", "ms", "s"]);
export const bytes = (size: number) => scaled(size, ["bytes", "kB", "MB", "GB"]);

/** A configured time, with all its digits. */
export function interval(us: number): string {
  return us >= 1e6 ? `${us / 1e6} s` : us >= 1e3 ? `${us / 1e3} ms` : `${us} µs`;
}

const two = (number: number) => String(number).padStart(2, "0");

/** In the browser's time zone. */
export const clockTime = (time: Date) => [time.getHours(), time.getMinutes(), time.getSeconds()].map(two).join(":");
export const dateAndTime = (time: Date) =>
  `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${clockTime(time)}`;
