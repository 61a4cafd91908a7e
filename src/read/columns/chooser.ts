// Gives the columns of one file their roles. A table asks once, and records once for each set of fields.
import type { Reading } from "../reading.js";
import type { Role } from "../vocabulary.js";
import { Amounts } from "./amounts.js";
import { Grades } from "./grades.js";
import { JobColumns } from "./jobs.js";
import { machineColumns } from "./machines.js";
import { candidates, columnsNamed, IGNORED, MEMBER, requireWanted } from "./names.js";
import type { Measure } from "./quantity.js";
import type { AmountColumn, Columns, Dialect } from "./row.js";
import { RuleColumns } from "./rules.js";
import { toolOf } from "./tools.js";

/** Those that an option can choose, or that say how the file was read. */
const REPORTED = ["machine", "pinned", "event"] as const;
const AMOUNTS = ["weight", "capacity", "budget", "free", "used"] as const;

export class Chooser {
  readonly grades: Grades;
  readonly amounts: Amounts;
  readonly #rules: RuleColumns;
  readonly #jobs: JobColumns;
  #firstNames: readonly string[] | undefined;
  /** The roles for which some row has had a column. */
  readonly #met = new Set<string>();
  constructor(readonly reading: Reading) {
    this.grades = new Grades(reading);
    this.amounts = new Amounts(reading);
    this.#jobs = new JobColumns(reading);
    this.#rules = new RuleColumns(reading, this.amounts);
  }

  forTable(names: readonly string[], dialect: Dialect): Columns {
    requireWanted(this.reading, names, "size", "id");
    const columns = this.forRecord(names, dialect);
    this.requireColumns();
    return columns;
  }

  forRecord(given: readonly string[], format: Dialect): Columns {
    const { reading } = this;
    const { subject } = reading;
    const names = withoutIgnored(given, reading);
    const dialect = { ...toolOf(names, subject), ...format };
    this.#firstNames ??= names;
    const hasEvent = subject === "events" && candidates(names, "event", reading).length > 0;
    const joined = this.#rules.joined(names, dialect, hasEvent);
    const resources = this.#rules.resources(names, dialect);
    const taken = resources.map(({ at }) => at);
    const { id, size, at } =
      subject === "machines"
        ? machineColumns(names, dialect, taken, reading)
        : this.#jobs.choose(names, dialect, joined, taken, hasEvent);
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
      this.amounts.sizes(names[size] ?? this.#jobs.set?.size ?? "", dialect);
    const measureAt = (position: number): Measure | undefined =>
      position === size ? sizes.measure : dialect.measures?.get(names[position]);
    const grade = subject === "timings" ? -1 : this.grades.chooseColumn(names, measureAt);
    for (const role of REPORTED) if (role in at) reading.info.columns[role] ??= names[at[role] as number];
    for (const role of Object.keys(at)) this.#met.add(role);
    const used = new Set([id, size, grade, Object.values(at), taken, ...Object.values(joined)].flat());
    const spare = [...names.keys()].filter((position) => !used.has(position) && names[position] !== IGNORED);
    const isByCount = this.#jobs.set !== undefined && this.#jobs.set.size === undefined;
    const isIdShared = this.#jobs.set?.isIdShared ?? false;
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
    this.#jobs.noticeNumbers();
    this.grades.requireColumn(names);
    this.#rules.require(names);
    const roles = [...REPORTED, ...AMOUNTS, "zone", "labels"] as const;
    requireWanted(
      this.reading,
      names,
      ...roles.filter((role) => !this.#met.has(role)),
      ...(this.reading.subject === "machines" ? ["id" as const] : []),
    );
  }
}

/** To ignore "uses" is to ignore each of its members. */
function withoutIgnored(names: readonly string[], reading: Reading): readonly string[] {
  const { ignore = [] } = reading.options;
  if (ignore.length === 0) return names;
  // To ignore where the jobs are is not to lose the machines' names, in a column that is called the same.
  const kept = reading.subject === "machines" ? candidates(names, "id", reading) : [];
  const ignored = ignore
    .flatMap((name) => columnsNamed(names, name))
    .filter((at) => kept.length > 1 || at !== kept[0]);
  const isIgnored = (name: string, at: number): boolean =>
    ignored.includes(at) || (MEMBER.exec(name)?.slice(1) ?? []).some((part) => ignore.includes(part));
  return names.map((name, at) => (isIgnored(name, at) ? IGNORED : name));
}
