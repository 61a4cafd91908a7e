// A workbook saves times and dates as numbers of days. Only a cell's format tells them from other numbers.

/** Turns a number's saved text into what its cell means. */
export type NumberStyle = (text: string) => string;

const DAY = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_ZERO_1904 = Date.UTC(1904, 0, 1);
/** A date within eight years of day 0 is a duration that shows its days, as in "d hh:mm". */
const EARLIEST_DATE = 2922;

/** `code` is the format's text, which those that are built in do not have. */
export function numberStyle(id: number, code: string | undefined, isFrom1904: boolean): NumberStyle {
  const kind = code === undefined ? builtInKind(id) : kindOf(code);
  if (kind === "number") return asTyped;
  const dayZero = isFrom1904 ? DAY_ZERO_1904 : DAY_ZERO;
  return (text) => {
    const milliseconds = Math.round(Number(text) * DAY);
    if (kind === "time" || Number(text) < EARLIEST_DATE) return `${milliseconds}ms`;
    return new Date(dayZero + milliseconds).toJSON() ?? text;
  };
}

/** A strict workbook saves them as ISO text instead. */
export function dateOrDuration(text: string): string {
  const time = Date.parse(text.replace(/(T[\d:.]+)$/, "$1Z"));
  const dayZero = time < DAY_ZERO_1904 ? DAY_ZERO : DAY_ZERO_1904;
  return time < DAY_ZERO + EARLIEST_DATE * DAY ? `${time - dayZero}ms` : (new Date(time).toJSON() ?? text);
}

/** ECMA-376, part 1, section 18.8.30. The ids from 27 to 36 and from 50 on are for Asian languages. */
function builtInKind(id: number): "number" | "time" | "date" {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(18, 21) || within(45, 47)) return "time";
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? "date" : "number";
}

function kindOf(code: string): "number" | "time" | "date" {
  // What is left after literal text, colours, locales and parts of a second.
  const [letters] = code
    .slice(0, 255)
    .toLowerCase()
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|am\/pm|a\/p|(?<=s\]?)[.,]0+/g, "")
    .split(";");
  if (/[0#?bcfgi-lnp-rt-xz]/.test(letters) || !/[ymdhs]/.test(letters)) return "number";
  return /[yd]|mmm/.test(letters) ? "date" : "time";
}

/** Excel saves the 1.1 that was typed as 1.1000000000000001, the 17 digits of its double. */
function asTyped(text: string): string {
  return /^-?(?:0\.0*)?[\d.]{1,18}(?:e.*)?$/i.test(text) && text.includes(".") ? String(Number(text)) : text;
}
