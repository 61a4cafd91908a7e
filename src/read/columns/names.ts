// Which column has which role, judged by their names.
import { InputError, quote } from "../../model/errors.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import { MACHINE_FIELDS, type MeaningOfM } from "../reading.js";
import { type Role, type Search, type Subject, VOCABULARIES } from "../vocabulary.js";
import { type Measure, measureOf } from "./quantity.js";

/** The roles whose column a flag can choose. */
const FLAGS: readonly Role[] = [
  "id",
  "size",
  "grade",
  "group",
  "machine",
  "pinned",
  "apart",
  "spread",
  "needs",
];

/** In place of the name of a column that is to be ignored. No role is known by it. */
export const IGNORED = "\0";

/** A member of one of the library's objects, such as "uses.cpu". */
export const MEMBER = /^(uses|has|tolerances)\.(.+)$/s;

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

/** A name as lower-case words, less its unit. */
export function stemOf(name: string): string {
  return parseName(name).stem;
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

/** What "500m" is in a column of this name, if the name tells. */
export function mInColumn(name: string): MeaningOfM | undefined {
  const words = wordsOf(name).join(" ");
  if (isTime(name) || measureOfColumn(name)?.unit === "seconds") return "minutes";
  if (/\b(v|max)?([cg]pus?|cores?)\b/.test(words)) return "milli";
  return /\b(max)?(mem|memory|ram|heap|rss)\b/.test(words) ? "mebibytes" : undefined;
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
  if (exact.length > 0) return exact;
  // Of "MEM USAGE / LIMIT", the first part is what is read.
  return indexesOf(names, (name) => key(name) === wantedKey || key(name.split(" / ")[0]) === wantedKey);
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
  const stems = STEMS.get(names) ?? names.map((name) => (MEMBER.test(name) ? " " : stemOf(name)));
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
    const flag = new Set(rivals).size > 1 && flagFor(role, search.subject);
    throw new InputError(
      `the ${fieldOf(role, search.subject)} could be any of the columns ${listed(rivals)}. ${flag ? `Choose one with ${flag}` : "Rename one"}.`,
    );
  }
  return found[0] ?? -1;
}

function fieldOf(role: Role, subject: Subject): string {
  const own = subject === "machines" && [...MACHINE_FIELDS].find(([, its]) => its === role);
  return own ? own[0] : role;
}

/** The flag that chooses a role's column, if there is one. */
export function flagFor(role: Role, subject: Subject): string | undefined {
  if (subject !== "machines") return FLAGS.includes(role) ? `--${role}` : undefined;
  return `--fleet-column ${role === "size" ? "capacity" : fieldOf(role, subject)}=COLUMN`;
}

/** Throws if an option names a column for one of these roles that is not there. */
export function requireWanted({ wanted, subject }: Search, names: readonly string[], ...roles: Role[]): void {
  for (const role of roles) {
    for (const name of wanted[role] ?? []) {
      if (findNamed(names, name, role, subject) >= 0 || (role === "size" && name === COUNT)) continue;
      throw noSuchColumn(names, name, flagFor(role, subject)?.replace("=COLUMN", "") ?? role);
    }
  }
}

/** The one column of this name, or -1. */
export function findNamed(names: readonly string[], name: string, role: Role, subject: Subject): number {
  return findColumn(names, role, { subject, wanted: { [role]: [name] } });
}

/** A column's name as it is typed in a shell. */
export function typed(name: string): string {
  return /^[\w.-]+$/.test(name) ? name : quote(name);
}

export function noSuchColumn(all: readonly string[], wanted: string, flag: string): InputError {
  const names = all.filter((name) => name !== "" && name !== IGNORED);
  const isList = /^--(id|group|apart|spread|needs)$/.test(flag) && wanted.includes(",");
  const advice = isList ? `Repeat ${flag} for each column.` : `The columns are ${listed(names)}.`;
  return new InputError(`there is no column ${quote(wanted)} for ${flag}. ${advice}`);
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 20).map(quote).join(", ");
  return names.length > 20 ? `${shown} and ${names.length - 20} more` : shown;
}

function indexesOf(items: readonly string[], test: (item: string) => boolean): number[] {
  return items.flatMap((item, at) => (test(item) ? [at] : []));
}
