// What a number means by its format: 0.5 may show as 50%, 12:00, 0.5 TB or 1 Jan. Its digits come from the saved
// number, since the format rounds them.
import {
  format,
  getFormatDateInfo,
  getFormatFromId,
  getFormatInfo,
  isValidFormat,
  type Token,
  tokenize,
} from "numfmt";
import { measureOf } from "../../columns/quantity.js";

/** Turns a number's saved text into what its cell means. */
type Meaning = (text: string) => string;

export interface NumberStyle {
  readonly value: Meaning;
  /** As a name, where that differs: 7 may show as "db-007". */
  readonly label?: (text: string) => string | undefined;
}

const DAY = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_ZERO_1904 = Date.UTC(1904, 0, 1);
/** A date within eight years of day 0 is a duration that shows its days, as in "d hh:mm". */
const EARLIEST_DATE = 2922;
/** Excel's own limit. */
const LONGEST_FORMAT = 255;

const isOneOf =
  (...types: Token["type"][]) =>
  ({ type }: Token): boolean =>
    types.includes(type);
const isDigit = isOneOf("ZERO", "HASH", "QMARK", "GENERAL");
const isQuoted = isOneOf("STRING", "ESCAPED");
const isUnseen = isOneOf("SKIP", "FILL", "COLOR", "CONDITION", "SCALE", "COMMA", "POINT", "LOCALE");
const codeOf = (tokens: readonly Token[]): string => tokens.map(({ raw }) => raw).join("");

/** `code` is the format's text, which those that are built in do not have. */
export function numberStyle(id: number, code: string | undefined, isFrom1904: boolean): NumberStyle {
  // Some writers keep the decimal comma of their language in "ss,000".
  const pattern = (code ?? getFormatFromId(id)).slice(0, LONGEST_FORMAT).replace(/(?<=s\]?),(?=0)/gi, ".");
  const sections = sectionsOf(pattern);
  const meanings = sections.map((tokens) => meaningOf(tokens, isFrom1904 ? DAY_ZERO_1904 : DAY_ZERO));
  // A section may show only words, such as "under a minute".
  const usual = meanings.find(Boolean) ?? asTyped;
  const choose = chooser(sections);
  const value: Meaning = choose ? (text) => (meanings[choose(Number(text))] ?? usual)(text) : usual;
  const [first = []] = sections;
  const isName = isValidFormat(pattern) && first.some(isDigit) && !isTime(first) && first.some(isQuoted);
  const isSpelled = isName || /^0+(?:[-/ ]0+)+$/.test(pattern);
  return isSpelled
    ? { value, label: (text) => (isWhole(text) ? format(pattern, Number(text)).trim() : undefined) }
    : { value };
}

/** A format has up to three sections for numbers, and one for text. */
function sectionsOf(pattern: string): Token[][] {
  const sections: Token[][] = [[]];
  for (const token of tokenize(pattern)) {
    if (token.type === "BREAK") sections.push([]);
    else sections[sections.length - 1].push(token);
  }
  return sections.slice(0, 3).filter((tokens) => !tokens.some(isOneOf("TEXT")));
}

/** Which section a number gets, asked of a format with the same conditions that shows only a letter for each. */
function chooser(sections: readonly Token[][]): ((value: number) => number) | undefined {
  if (!sections.flat().some(isOneOf("CONDITION"))) return undefined;
  const letters = [..."xyz"];
  const probe = sections
    .map((tokens, at) => `${codeOf(tokens.filter(isOneOf("CONDITION")))}"${letters[at]}"`)
    .join(";");
  return (value) => letters.indexOf(format(probe, value, { throws: false }).slice(-1));
}

function isTime(tokens: readonly Token[]): boolean {
  return getFormatInfo(codeOf(tokens)).isDate;
}

/** Undefined if the section does not show the number. */
function meaningOf(section: readonly Token[], dayZero: number): Meaning | undefined {
  const tokens = section.filter(({ type }) => type !== "CONDITION");
  const code = codeOf(tokens);
  if (isTime(tokens)) {
    return timeOrDate(getFormatDateInfo(code).type !== "time", dayZero);
  }
  const [start, end] = [tokens.findIndex(isDigit), tokens.findLastIndex(isDigit) + 1];
  if (start < 0) return undefined;
  if (tokens.some(isOneOf("PERCENT"))) return (text) => `${shifted(text, 2)}%`;
  // 130 shows as 1h30m or 01:30, whose parts are no one number.
  if (
    /[a-z:]/i.test(textOf(tokens.slice(start, end).filter((token) => isQuoted(token) || token.raw === ":")))
  ) {
    return (text) => format(code, Number(text), { throws: false });
  }

  const [, unit = ""] = /^[\s(]*([a-zµμ]+)\.?(?:$|[\s)])/i.exec(textOf(tokens.slice(end))) ?? [];
  // Each comma after the digits shows thousands. A lone "k" or "M" then only says so.
  const power = Math.round(Math.log10(getFormatInfo(code).scale ?? 1));
  if (measureOf(unit) && !(power < 0 && /^[kmbgt]$/i.test(unit)))
    return (text) => `${shifted(text, power)} ${unit}`;

  const width = /^0+$/.test(codeOf(tokens.slice(start, end))) ? end - start : 1;
  return width > 1 ? (text) => (isWhole(text) ? asTyped(text).padStart(width, "0") : asTyped(text)) : asTyped;
}

/** Letters are taken as they stand even without quotes, as in the 0 GB that some programs write. */
function textOf(tokens: readonly Token[]): string {
  return tokens.map((token) => (isQuoted(token) ? token.value : isUnseen(token) ? "" : token.raw)).join("");
}

function timeOrDate(isDate: boolean, dayZero: number): Meaning {
  return (text) => {
    const milliseconds = Math.round(Number(text) * DAY);
    if (!isDate || Number(text) < EARLIEST_DATE) return `${milliseconds}ms`;
    return new Date(dayZero + milliseconds).toJSON() ?? text;
  };
}

/** A strict workbook saves them as ISO text instead. */
export function dateOrDuration(text: string): string {
  const time = Date.parse(text.replace(/(T[\d:.]+)$/, "$1Z"));
  const dayZero = time < DAY_ZERO_1904 ? DAY_ZERO : DAY_ZERO_1904;
  return time < DAY_ZERO + EARLIEST_DATE * DAY ? `${time - dayZero}ms` : (new Date(time).toJSON() ?? text);
}

function isWhole(text: string): boolean {
  return /^\d{1,15}(?:\.0*)?$/.test(text);
}

/** Times a power of ten, by moving the point: 0.07 × 100 would be 7.000000000000001. */
function shifted(text: string, power: number): string {
  if (power === 0) return asTyped(text);
  const [digits, exponent = 0] = asTyped(text).split(/e/i);
  return String(Number(`${digits}e${Number(exponent) + power}`));
}

/** Excel saves the 1.1 that was typed as 1.1000000000000001, the 17 digits of its double. */
function asTyped(text: string): string {
  return /^-?(?:0\.0*)?[\d.]{1,18}(?:e.*)?$/i.test(text) && text.includes(".") ? String(Number(text)) : text;
}
