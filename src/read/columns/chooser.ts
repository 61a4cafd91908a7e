// Gives the columns of one file their roles. A table asks once, and records once for each set of fields.
import { InputError } from "../../model/errors.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import type { Reading } from "../reading.js";
import type { Role, Subject } from "../vocabulary.js";
import { Amounts } from "./amounts.js";
import { Grades } from "./grades.js";
import { machineColumns } from "./machines.js";
import {
  candidates,
  columnsNamed,
  findColumn,
  findNamed,
  flagFor,
  IGNORED,
  listed,
  MEMBER,
  noSuchColumn,
} from "./names.js";
import type { Measure } from "./quantity.js";
import type { AmountColumn, Columns, Dialect } from "./row.js";
import { RuleColumns } from "./rules.js";
import { toolOf } from "./tools.js";

/** What each kind of file may have besides an id, a size, a grade and rules. */
const ROLES: Record<Subject, readonly Role[]> = {
  jobs: [],
  placement: ["machine", "pinned"],
  events: ["pinned"],
  machines: [],
  timings: ["file", "suite", "classname"],
};
const EVENT_ROLES: readonly Role[] = [
  ...ROLES.events,
  ...(["event", "machine", "key", "name", "tier", "weight", "capacity", "zone", "labels"] as const),
  ...(["budget", "tolerance", "maxMoves", "level", "atOnce"] as const),
];
/** Those that an option can choose, or that say how the file was read. */
const REPORTED = ["machine", "pinned", "event"] as const;
const AMOUNTS = ["weight", "capacity", "budget", "free", "used"] as const;

type Found = Pick<Columns, "id" | "size" | "at">;

export class Chooser {
  readonly grades: Grades;
  readonly amounts: Amounts;
  readonly #rules: RuleColumns;
  #firstNames: readonly string[] | undefined;
  /** The roles for which some row has had a column. */
  readonly #met = new Set<string>();
  /** Jobs are named by position, though they have other columns than a size. */
  #isNumbered = false;
  /** The first job sets the id and size fields for all. Without a size, jobs go by count. */
  #set:
    | { readonly id: string[]; readonly size: string | undefined; readonly isIdShared: boolean }
    | undefined;

  constructor(readonly reading: Reading) {
    this.grades = new Grades(reading);
    this.amounts = new Amounts(reading);
    this.#rules = new RuleColumns(reading, this.amounts);
  }

  forTable(names: readonly string[], dialect: Dialect): Columns {
    this.#requireWanted(names, "size", "id");
    const columns = this.forRecord(names, dialect);
    this.requireColumns();
    return columns;
  }

  forRecord(given: readonly string[], format: Dialect): Columns {
    const { reading } = this;
    const { subject } = reading;
    const names = withoutIgnored(given, reading.options.ignore);
    const dialect = { ...toolOf(names, subject), ...format };
    this.#firstNames ??= names;
    const hasEvent = subject === "events" && candidates(names, "event", reading).length > 0;
    const joined = this.#rules.joined(names, dialect, hasEvent);
    const resources = this.#rules.resources(names, dialect);
    const taken = resources.map(({ at }) => at);
    const { id, size, at } =
      subject === "machines"
        ? machineColumns(names, dialect, taken, reading)
        : this.#jobColumns(names, dialect, joined, taken, hasEvent);
    const amounts: Partial<Record<Role, AmountColumn>> = {};
    for (const role of AMOUNTS) {
      const place = at[role];
      if (place === undefined) continue;
      const isPart = (role === "free" || role === "used") && size >= 0;
      amounts[role] = {
        at: place,
        sizes: this.amounts.sizes(names[place], dialect, role, names[isPart ? size : place]),
      };
    }
    const sizes =
      Object.values(amounts).find((column) => column.at === size && subject === "machines")?.sizes ??
      this.amounts.sizes(names[size] ?? this.#set?.size ?? "", dialect);
    const measureAt = (position: number): Measure | undefined =>
      position === size ? sizes.measure : dialect.measures?.get(names[position]);
    const grade = subject === "timings" ? -1 : this.grades.chooseColumn(names, measureAt);
    for (const role of REPORTED) if (role in at) reading.info.columns[role] ??= names[at[role] as number];
    for (const role of Object.keys(at)) this.#met.add(role);
    const used = new Set([id, size, grade, Object.values(at), taken, ...Object.values(joined)].flat());
    const spare = [...names.keys()].filter((position) => !used.has(position) && names[position] !== IGNORED);
    const isByCount = this.#set !== undefined && this.#set.size === undefined;
    const isIdShared = this.#set?.isIdShared ?? false;
    return {
      names,
      dialect,
      id,
      size,
      grade,
      at,
      sizes,
      joined,
      resources,
      amounts,
      isIdShared,
      isByCount,
      spare,
    };
  }

  /** Throws if an option names a column that was never found. */
  requireColumns(): void {
    const names = this.#firstNames;
    if (!names) return;
    this.#noticeNumbers();
    this.grades.requireColumn(names);
    this.#rules.require(names);
    const roles = [...REPORTED, ...AMOUNTS, "zone", "labels"] as const;
    this.#requireWanted(
      names,
      ...roles.filter((role) => !this.#met.has(role)),
      ...(this.reading.subject === "machines" ? ["id" as const] : []),
    );
  }

  #noticeNumbers(): void {
    if (!this.#isNumbered) return;
    this.reading.noticeOnce(
      "no column is known as an id, so jobs are named by position. Choose one with --id.",
    );
  }

  #requireWanted(names: readonly string[], ...roles: Role[]): void {
    const { wanted, subject } = this.reading;
    for (const role of roles) {
      for (const name of wanted[role] ?? []) {
        if (findNamed(names, name, role, subject) >= 0 || (role === "size" && name === COUNT)) continue;
        throw noSuchColumn(names, name, flagFor(role, subject)?.replace("=COLUMN", "") ?? role);
      }
    }
  }

  #jobColumns(
    names: readonly string[],
    dialect: Dialect,
    joined: Columns["joined"],
    taken: readonly number[],
    hasEvent: boolean,
  ): Found {
    const { reading } = this;
    const at: Partial<Record<Role, number>> = {};
    for (const role of hasEvent ? EVENT_ROLES : ROLES[reading.subject]) {
      const found = findColumn(names, role, reading, taken);
      if (found >= 0) at[role] = found;
    }
    // An event has only the fields that it needs, so none can speak for the rest.
    if (hasEvent)
      return { at, id: this.#findId(names, dialect, at), size: this.#findSize(names, dialect, taken) };
    this.#set ??= this.#settle(names, dialect, at, joined, taken);
    const { id, size } = this.#set;
    if (this.#isNumbered && !reading.live && this.#findId(names, dialect, at).length > 0) {
      throw new InputError("id is missing from the jobs above, though this one has it. Give every job one.");
    }
    return {
      at,
      id: id.map((name) => names.indexOf(name)),
      size: size === undefined ? -1 : names.indexOf(size),
    };
  }

  #findSize(names: readonly string[], dialect: Dialect, taken: readonly number[]): number {
    const { reading } = this;
    const chosen = reading.wanted.size?.[0] ?? dialect.size;
    if (chosen !== undefined) return findNamed(names, chosen, "size", reading.subject);
    const found = findColumn(names, "size", reading, taken);
    return found < 0 ? findColumn(names, "size", reading) : found;
  }

  #findId(names: readonly string[], dialect: Dialect, at: Columns["at"]): number[] {
    const { subject, wanted } = this.reading;
    const chosen = wanted.id ?? (dialect.id && [dialect.id]);
    if (chosen) return chosen.map((name) => findNamed(names, name, "id", subject));
    // Beside a column such as "job", "name" is for a machine that joins.
    const hasOwnId = at.event !== undefined && names.some((name) => /^(job|task|tenant|shard)$/i.test(name));
    const taken = [at.machine, at.key, hasOwnId ? at.name : undefined].map((position) => position ?? -1);
    const search = {
      subject,
      wanted: { ...wanted, size: wanted.size ?? (dialect.size ? [dialect.size] : undefined) },
    };
    try {
      return [findColumn(names, "id", search, taken)].filter((position) => position >= 0);
    } catch (error) {
      throw dialect.advice && error instanceof InputError
        ? new InputError(`no one column names a job. ${dialect.advice}`)
        : error;
    }
  }

  #settle(
    names: readonly string[],
    dialect: Dialect,
    at: Columns["at"],
    joined: Columns["joined"],
    taken: readonly number[],
  ): { id: string[]; size: string | undefined; isIdShared: boolean } {
    const { reading } = this;
    const { wanted, options, subject } = reading;
    this.#requireWanted(names, "size", "id");
    const size = this.#findSize(names, dialect, taken);
    if (size < 0 && !mayCount(reading)) {
      const byCount = subject === "timings" ? "" : ", or give --size count if all jobs are alike";
      throw new InputError(
        `none of the columns ${listed(names)} is known as a size. Choose one with --size${byCount}.`,
      );
    }
    const isIdShared =
      subject === "placement" &&
      !wanted.id &&
      Boolean(wanted.apart?.length) &&
      !joined.apart.includes(-1) &&
      candidates(names, "id", reading, [at.machine ?? -1]).every((position) =>
        joined.apart.includes(position),
      );
    const id = isIdShared ? joined.apart : this.#findId(names, dialect, at);
    if (id.length === 0 && joined.group.length === 0 && at.file === undefined) {
      if (options.requireIds) {
        throw new InputError(
          "the jobs have no ids, and names by position would collide between runs. Add an id column, or choose one with --id.",
        );
      }
      this.#isNumbered = names.length > 1;
      // In a file, a later record may yet show that the first only lacked its id.
      if (reading.live) this.#noticeNumbers();
    }
    reportColumns(reading, { names, id, size });
    reading.info.columns.size ??= COUNT;
    return { id: id.map((position) => names[position]), size: names[size], isIdShared };
  }
}

/** Whether jobs without a size are to count as 1 each. */
export function mayCount({ wanted, options, subject }: Reading): boolean {
  return subject !== "machines" && (wanted.size ?? options.resources ?? []).includes(COUNT);
}

export function reportColumns(
  { info }: Reading,
  { names, id, size }: Pick<Columns, "names" | "id" | "size">,
): void {
  if (id.length > 0) info.columns.id ??= id.map((at) => names[at]).join("/");
  info.columns.size ??= names[size];
}

/** To ignore "uses" is to ignore each of its members. */
function withoutIgnored(names: readonly string[], ignore: readonly string[] = []): readonly string[] {
  if (ignore.length === 0) return names;
  const ignored = ignore.flatMap((name) => columnsNamed(names, name));
  const isIgnored = (name: string, at: number): boolean =>
    ignored.includes(at) || (MEMBER.exec(name)?.slice(1) ?? []).some((part) => ignore.includes(part));
  return names.map((name, at) => (isIgnored(name, at) ? IGNORED : name));
}
