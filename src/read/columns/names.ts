// Which column has which role, judged by their names.
import { InputError, quote } from "../../model/errors.js";
import { type Role, type Search, VOCABULARIES } from "../vocabulary.js";
import { type Measure, measureOf } from "./quantity.js";

/** The roles whose column a flag can choose. */
const FLAGS: readonly Role[] = ["id", "size", "grade", "group", "machine", "pinned"];

/** One list of names is searched for each role in turn. */
const STEMS = new WeakMap<readonly string[], string[]>();

/** "elapsedMs", "Elapsed (ms)" and "ELAPSED_MS" all give ["elapsed", "ms"]. */
function wordsOf(name: string): string[] {
  const spaced = name.slice(0, 200).replace(/(\p{Ll})(?!B\b)(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** A column's name without its unit, and the measure that the unit names. */
function parseName(name: string): { stem: string; measure?: Measure } {
  const words = wordsOf(name);
  const last = words.at(-1) ?? "";
  // A lone "s" or "day" is hardly a unit, and "min" is as often a minimum; "M" could be either of two units.
  const doubtful = words.length === 1 ? /^(.|min|day|hour|minute|second|week|us)$/ : /^[^smh]$/;
  const isMinutes = last !== "m" || isTime(name);
  const measure = doubtful.test(last) || !isMinutes ? undefined : measureOf(last);
  if (!measure) return { stem: words.join(" ") || name || " " };
  return { stem: words.slice(0, -1).join(" ").replace(/ in$/, ""), measure };
}

export function measureOfColumn(name: string): Measure | undefined {
  return parseName(name).measure;
}

export function isSurelySize(name: string): boolean {
  return VOCABULARIES.jobs.size.slice(0, 2).some((pattern) => pattern.test(parseName(name).stem));
}

export function isTime(name: string): boolean {
  return /duration|elapsed|time/i.test(name);
}

/** A column such as "restricted", which says yes or no rather than 1 or 2. */
export function isYesNo(name: string): boolean {
  return /restricted$/.test(parseName(name).stem);
}

/** The columns that answer to `wanted`: exactly if any does, otherwise whatever their case and punctuation. */
export function columnsNamed(names: readonly string[], wanted: string): number[] {
  const key = (name: string): string => wordsOf(name).join("") || name;
  const exact = indexesOf(names, (name) => name === wanted);
  const wantedKey = key(wanted);
  return exact.length > 0 ? exact : indexesOf(names, (name) => key(name) === wantedKey);
}

/** The columns with the best claim to a role, apart from those that are `taken`. */
export function candidates(
  names: readonly string[],
  role: Role,
  { subject, wanted }: Search,
  taken: readonly number[] = [],
): number[] {
  const named = (name: string): number[] => columnsNamed(names, name);
  if (wanted[role]) return wanted[role].flatMap(named);
  const chosen = [wanted.size, wanted.grade, role === "machine" ? [] : wanted.id].flatMap((all = []) =>
    all.flatMap(named),
  );
  const stems = STEMS.get(names) ?? names.map((name) => parseName(name).stem);
  STEMS.set(names, stems);
  for (const pattern of VOCABULARIES[subject][role]) {
    const found = indexesOf(stems, (stem) => pattern.test(stem)).filter(
      (at) => !chosen.includes(at) && !taken.includes(at),
    );
    if (found.length > 0) return found;
  }
  return [];
}

/** The one column for a role, or -1. */
export function findColumn(
  names: readonly string[],
  role: Role,
  search: Search,
  taken?: readonly number[],
): number {
  const found = candidates(names, role, search, taken);
  if (found.length > 1) {
    const rivals = found.map((at) => names[at]);
    const isMachine = search.subject === "machines";
    const hasFlag = new Set(rivals).size > 1 && FLAGS.includes(role) && !isMachine;
    const what = isMachine && role === "id" ? "name" : role;
    throw new InputError(
      `the ${what} could be any of the columns ${listed(rivals)}. ${hasFlag ? `Choose one with --${role}` : "Rename one"}.`,
    );
  }
  return found[0] ?? -1;
}

export function noSuchColumn(names: readonly string[], wanted: string, flag: string): InputError {
  return new InputError(`there is no column ${quote(wanted)} for ${flag}. The columns are ${listed(names)}.`);
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 20).map(quote).join(", ");
  return names.length > 20 ? `${shown} and ${names.length - 20} more` : shown;
}

function indexesOf(items: readonly string[], test: (item: string) => boolean): number[] {
  return items.flatMap((item, at) => (test(item) ? [at] : []));
}
