// Gives the columns of one file their roles. A table asks once, and records once for each set of fields.
import { InputError } from "../../model/errors.js";
import type { Reading } from "../reading.js";
import type { Role, Search, Subject } from "../vocabulary.js";
import { Amounts } from "./amounts.js";
import { Grades } from "./grades.js";
import { candidates, findColumn, listed, noSuchColumn } from "./names.js";
import type { Measure } from "./quantity.js";
import type { Columns, Dialect } from "./row.js";

/** What each kind of file may have besides an id, a size and a grade. */
const ROLES: Record<Subject, readonly Role[]> = {
  jobs: ["group"],
  placement: ["group", "machine", "pinned"],
  events: ["group", "pinned"],
  machines: ["weight", "capacity"],
  timings: ["file", "suite", "classname"],
};
const EVENT_ROLES: readonly Role[] = [
  ...ROLES.events,
  ...(["event", "machine", "key", "name", "tier", "weight", "capacity"] as const),
  ...(["budget", "tolerance", "maxMoves"] as const),
];
/** Those that an option can choose, or that say how the file was read. */
const REPORTED = ["group", "machine", "pinned", "event"] as const;

export class Chooser {
  readonly grades: Grades;
  readonly amounts: Amounts;
  #firstNames: readonly string[] | undefined;
  /** The first job sets the id and size fields for all. */
  #set: { readonly id: string[]; readonly size: string } | undefined;

  constructor(readonly reading: Reading) {
    this.grades = new Grades(reading);
    this.amounts = new Amounts(reading);
  }

  forTable(names: readonly string[], dialect: Dialect): Columns {
    this.#requireWanted(names, "size", "id");
    const columns = this.forRecord(names, dialect);
    this.requireColumns();
    return columns;
  }

  forRecord(names: readonly string[], dialect: Dialect): Columns {
    const { reading } = this;
    const { subject } = reading;
    this.#firstNames ??= names;
    const hasEvent = subject === "events" && candidates(names, "event", reading).length > 0;
    const at: Partial<Record<Role, number>> = {};
    for (const role of hasEvent ? EVENT_ROLES : ROLES[subject]) {
      const found = findColumn(names, role, reading);
      if (found >= 0) at[role] = found;
    }
    // An event or a machine has only the fields that it needs, so none can speak for the rest.
    const isLoose = hasEvent || subject === "machines";
    const { id, size } = isLoose ? this.#find(names, dialect, at) : this.#findAsSet(names, dialect, at);
    const sizes = this.amounts.sizes(names[size] ?? this.#set?.size ?? "", dialect);
    const measureAt = (position: number): Measure | undefined =>
      position === size ? sizes.measure : dialect.measures?.get(names[position]);
    const grade = subject === "timings" ? -1 : this.grades.chooseColumn(names, measureAt);
    for (const role of REPORTED) if (role in at) reading.info.columns[role] ??= names[at[role] as number];
    return { names, dialect, id, size, grade, at, sizes };
  }

  /** Throws if an option names a column that was never found. */
  requireColumns(): void {
    const names = this.#firstNames;
    if (!names) return;
    this.grades.requireColumn(names);
    const { info } = this.reading;
    this.#requireWanted(names, ...REPORTED.filter((role) => info.columns[role] === undefined));
  }

  #requireWanted(names: readonly string[], ...roles: Role[]): void {
    for (const role of roles) {
      for (const name of this.reading.wanted[role] ?? []) {
        if (findColumn(names, role, only(this.reading, role, name)) < 0)
          throw noSuchColumn(names, name, `--${role}`);
      }
    }
  }

  #find(names: readonly string[], dialect: Dialect, at: Columns["at"]): { id: number[]; size: number } {
    const { subject, wanted } = this.reading;
    const [id, size] = (["id", "size"] as const).map(
      (role) => wanted[role] ?? (dialect[role] ? [dialect[role]] : undefined),
    );
    const search = { subject, wanted: { ...wanted, id, size } };
    // Beside a column such as "job", "name" is for a machine that joins.
    const hasOwnId = at.event !== undefined && names.some((name) => /^(job|task|tenant|shard)$/i.test(name));
    const taken = [at.machine, at.key, hasOwnId ? at.name : undefined].map((position) => position ?? -1);
    return {
      size: findColumn(names, "size", search),
      id: id
        ? id.map((name) => findColumn(names, "id", only(search, "id", name)))
        : [findColumn(names, "id", search, taken)].filter((position) => position >= 0),
    };
  }

  #findAsSet(names: readonly string[], dialect: Dialect, at: Columns["at"]): { id: number[]; size: number } {
    if (this.#set) {
      return { id: this.#set.id.map((name) => names.indexOf(name)), size: names.indexOf(this.#set.size) };
    }
    const { reading } = this;
    this.#requireWanted(names, "size", "id");
    const { id, size } = this.#find(names, dialect, at);
    if (size < 0) {
      throw new InputError(
        `none of the columns ${listed(names)} is known as a size. Choose one with --size.`,
      );
    }
    if (id.length === 0 && at.group === undefined && at.file === undefined) {
      if (reading.options.requireIds) {
        throw new InputError(
          "the jobs have no ids, and names by position would collide between runs. Add an id column, or choose one with --id.",
        );
      }
      if (names.length > 1) {
        reading.notice("no column is known as an id, so jobs are named by position. Choose one with --id.");
      }
    }
    this.#set = { id: id.map((position) => names[position]), size: names[size] };
    reportColumns(reading, { names, id, size });
    return { id, size };
  }
}

export function reportColumns(
  { info }: Reading,
  { names, id, size }: Pick<Columns, "names" | "id" | "size">,
): void {
  if (id.length > 0) info.columns.id ??= id.map((at) => names[at]).join("/");
  info.columns.size ??= names[size];
}

function only({ subject }: Search, role: Role, name: string): Search {
  return { subject, wanted: { [role]: [name] } };
}
