// Which column is the id, which the size and which the grade, judged by their names.
import { InputError, quote } from "../../model/errors.js";
import type { ReadOptions } from "../reading.js";
import { type Measure, measureOf } from "./quantity.js";

export type Role = "id" | "size" | "grade";

/** For each role, its names from the surest down. A name is matched as lower-case words, less its unit. */
const NAMES: Record<Role, RegExp[]> = {
  id: [
    /^id$/,
    /^(job|task|test|node) ?id$/,
    /^(job ?|task ?|test ?)?name$/,
    /^(job|task|test|test ?case|spec)$/,
    /^(file ?)?path$/,
    /^file( ?name)?$/,
    /^(key|uuid|identifier|label|title|item|folder|directory|url)$/,
    / (id|name)$/,
  ],
  size: [
    /^size$/,
    // The empty name is that of a column called by its unit alone, such as "bytes".
    /^(duration|elapsed( ?time)?|(run|wall|processing|execution|exec) ?time|(file|job) ?size|)$/,
    /\b(size|duration|elapsed|run ?time|wall ?time)\b/,
    /^(time|time taken|length|weight|cost|load|work|effort|estimate|amount)$/,
  ],
  grade: [/^(job )?grade$/, /^(gos|grade of service)$/, /^(is )?restricted$/],
};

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
  return NAMES.size.slice(0, 2).some((pattern) => pattern.test(parseName(name).stem));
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
  return exact.length > 0 ? exact : indexesOf(names, (name) => key(name) === key(wanted));
}

/** The columns with the best claim to a role. */
export function candidates(names: readonly string[], role: Role, options: ReadOptions): number[] {
  const wanted = options[role];
  if (wanted !== undefined) return columnsNamed(names, wanted);
  const taken = [options.id, options.size, options.grade].flatMap((name) =>
    name === undefined ? [] : columnsNamed(names, name),
  );
  const stems = names.map((name) => parseName(name).stem);
  for (const pattern of NAMES[role]) {
    const found = indexesOf(stems, (stem) => pattern.test(stem)).filter((at) => !taken.includes(at));
    if (found.length > 0) return found;
  }
  return [];
}

/** The one column for a role, or -1 if the role can do without. */
export function findColumn(names: readonly string[], role: Role, options: ReadOptions): number {
  const found = candidates(names, role, options);
  const wanted = options[role];
  if (found.length === 0 && wanted !== undefined) throw noSuchColumn(names, wanted, `--${role}`);
  if (found.length === 0 && role === "size") {
    throw new InputError(`none of the columns ${listed(names)} is known as a size. Choose one with --size.`);
  }
  if (found.length > 1) {
    const rivals = found.map((at) => names[at]);
    const mend = new Set(rivals).size > 1 ? `Choose one with --${role}` : "Rename one";
    throw new InputError(`the ${role} could be any of the columns ${listed(rivals)}. ${mend}.`);
  }
  return found[0] ?? -1;
}

export function noSuchColumn(names: readonly string[], wanted: string, flag: string): InputError {
  return new InputError(`there is no column ${quote(wanted)} for ${flag}. The columns are ${listed(names)}.`);
}

function listed(names: readonly string[]): string {
  const shown = names.slice(0, 20).map(quote).join(", ");
  return names.length > 20 ? `${shown} and ${names.length - 20} more` : shown;
}

function indexesOf(items: readonly string[], test: (item: string) => boolean): number[] {
  return items.flatMap((item, at) => (test(item) ? [at] : []));
}
