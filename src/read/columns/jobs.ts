// The columns of a file of jobs or events: above all, which are the id and the size.
import { InputError } from "../../model/errors.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import type { Reading } from "../reading.js";
import type { Role, Subject } from "../vocabulary.js";
import { candidates, findColumn, findNamed, listed, requireWanted } from "./names.js";
import type { Columns, Dialect } from "./row.js";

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

export class JobColumns {
  /** Jobs are named by position, though they have other columns than a size. */
  #isNumbered = false;
  /** The first job sets the id and size fields for all. Without a size, jobs go by count. */
  set: { readonly id: string[]; readonly size: string | undefined; readonly isIdShared: boolean } | undefined;

  constructor(readonly reading: Reading) {}

  choose(
    names: readonly string[],
    dialect: Dialect,
    joined: Columns["joined"],
    taken: readonly number[],
    hasEvent: boolean,
  ): Pick<Columns, "id" | "size" | "at"> {
    const { reading } = this;
    const at: Partial<Record<Role, number>> = {};
    for (const role of hasEvent ? EVENT_ROLES : ROLES[reading.subject]) {
      const found = findColumn(names, role, reading, taken);
      if (found >= 0) at[role] = found;
    }
    // An event has only the fields that it needs, so none can speak for the rest.
    if (hasEvent)
      return { at, id: this.#findId(names, dialect, at), size: this.#findSize(names, dialect, taken) };
    this.set ??= this.#settle(names, dialect, at, joined, taken);
    const { id, size } = this.set;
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
    requireWanted(reading, names, "size", "id");
    const size = this.#findSize(names, dialect, taken);
    if (size < 0 && !mayCount(reading)) {
      const byCount = subject === "timings" ? "" : ", or give --size count if all jobs are alike";
      throw new InputError(
        `none of the columns ${listed(names)} is known as a size. Choose one with --size${byCount}.`,
      );
    }
    // Where the id would come from the copies' columns, a slip in those is the fault to name.
    if (!wanted.id && candidates(names, "id", reading).length > 1) requireWanted(reading, names, "apart");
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
      if (reading.live) this.noticeNumbers();
    }
    reportColumns(reading, { names, id, size });
    reading.info.columns.size ??= COUNT;
    return { id: id.map((position) => names[position]), size: names[size], isIdShared };
  }

  noticeNumbers(): void {
    if (!this.#isNumbered) return;
    this.reading.noticeOnce(
      "no column is known as an id, so jobs are named by position. Choose one with --id.",
    );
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
