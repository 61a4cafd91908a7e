// What every step of reading one file shares: the options, the limits, and the way to speak of a line.
import type { Unit } from "../model/amount.js";
import { InputError, printable } from "../model/errors.js";
import type { FleetMachine, StandingJob } from "../model/fleet.js";
import type { Grade } from "../pair/job.js";
import type { Format } from "./formats.js";
import type { Role, Search, Subject } from "./vocabulary.js";

export const MEANINGS_OF_M = ["minutes", "milli", "mebibytes"] as const;
export type MeaningOfM = (typeof MEANINGS_OF_M)[number];

export interface ReadOptions {
  /** The file's name, for messages and as a hint of its format. */
  readonly name?: string | undefined;
  /** Omitted means recognise it. */
  readonly format?: Format | undefined;
  /** The columns to use. Omitted means find them by their names. */
  readonly id?: string | undefined;
  readonly size?: string | undefined;
  readonly grade?: string | undefined;
  /** In place of `id`: columns that name a job together. Their values are joined with "/". */
  readonly ids?: readonly string[] | undefined;
  /** Rows that share a value in this column make one job, of their summed size and strictest grade. */
  readonly group?: string | undefined;
  /** In place of `group`: columns whose values make a group together. */
  readonly groups?: readonly string[] | undefined;
  /** The rows of a group are hard links to the same bytes, so it is only as large as the largest. */
  readonly linked?: boolean | undefined;
  /** Columns to pass over, whatever their names suggest. */
  readonly ignore?: readonly string[] | undefined;
  /** Whether kB, MB and GB are powers of 1,024. Omitted means only in the listings of tools that use them so. */
  readonly binary?: boolean | undefined;
  /** What the m of a size such as "500m" stands for. Omitted means judge by the column. */
  readonly m?: MeaningOfM | undefined;
  /** What a plain size counts, such as "ms" or "GB". */
  readonly unit?: string | undefined;
  /** Which jobs have grade 1: "gpu", "processors>32" or "id~integration". */
  readonly restrict?: string | undefined;
  /** Count a bad row and go on, rather than throw. */
  readonly skipInvalid?: boolean | undefined;
  /** Refuse a file whose jobs would be named by position. */
  readonly requireIds?: boolean | undefined;
  /** Told of whatever is left out or assumed. */
  readonly onNotice?: ((message: string) => void) | undefined;
  /** In place of `onNotice`, told of those that could change a plan. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

export interface FleetReadOptions extends ReadOptions {
  /** The tiers' names, from the most capable down. Without them, a grade that is a name stays one. */
  readonly tiers?: readonly string[] | undefined;
  /** The columns to use. Omitted means find them by their names. */
  readonly machine?: string | undefined;
  readonly pinned?: string | undefined;
  /** The column of each rule, or several that give its value together. An empty list means that there is none. */
  readonly apart?: string | readonly string[] | undefined;
  readonly spread?: string | readonly string[] | undefined;
  readonly needs?: string | readonly string[] | undefined;
  /** Columns to read as further resources, beside those that are named like "uses.cpu". */
  readonly resources?: readonly string[] | undefined;
  /** The fleet, if it is known. A job's path may then show its machine. */
  readonly machines?: readonly FleetMachine[] | undefined;
}

export interface MachineReadOptions
  extends Pick<
    FleetReadOptions,
    "name" | "format" | "unit" | "tiers" | "onNotice" | "onWarning" | "ignore" | "binary" | "m" | "resources"
  > {
  /** By "name", "tier", "weight", "capacity", "free", "used", "zone", "labels" or a resource: the column to use. */
  readonly columns?: Readonly<Record<string, string>> | undefined;
  /** What `readPlacement` gave. It tells which resources and rules matter, and what stands on each machine. */
  readonly placement?:
    | (FileInfo & { readonly jobs?: readonly Pick<StandingJob, "size" | "machine">[] | undefined })
    | undefined;
}

/** The options of every reader. */
export type AnyOptions = FleetReadOptions & MachineReadOptions;

/** By the words of the option `columns`. Any other word there names a resource. */
export const MACHINE_FIELDS: ReadonlyMap<string, Role> = new Map([
  ["name", "id"],
  ["tier", "grade"],
  ...(["weight", "capacity", "free", "used", "zone", "labels"] as const).map((role) => [role, role] as const),
]);

export interface FileJob {
  readonly id: string;
  /** Exact text: in seconds or bytes when the file has a unit. */
  readonly size: string;
  readonly grade: Grade;
  readonly line: number;
}

/** For each job that the option `group` made, the rows that it is made of. */
export type Groups = ReadonlyMap<
  string,
  readonly (Pick<FileJob, "id" | "size" | "line"> & Pick<StandingJob, "uses">)[]
>;

export interface FileResource {
  readonly name: string;
  readonly column: string;
  unit?: Unit;
}

export interface FileInfo {
  format: Format;
  /** The names of the columns used. With a rule, `grade` is the rule. */
  columns: {
    id?: string;
    size?: string;
    grade?: string;
    group?: string;
    machine?: string;
    pinned?: string;
    event?: string;
    apart?: string;
    spread?: string;
    needs?: string;
    /** Of machines: the column by which capacities were cut to the room that is left. */
    free?: string;
  };
  unit?: Unit;
  /** Only where there are further resources. */
  resources?: FileResource[];
  /** Of machines: only where what is free was rounded, as by df -h. */
  rounded?: true;
  /** Only where columns of numbers were not read. */
  unused?: string[];
  /** Only where kB, MB and GB were read as powers of 1,024 without being asked. */
  binary?: true;
  /** Only where a size such as "500m" was read as other than minutes. */
  m?: MeaningOfM;
  /** False when every job is ordinary for lack of a grade column or a rule. */
  graded: boolean;
  /** How many rows were left out as invalid or of unknown size. */
  skipped: number;
  /** Only with the option `group`. */
  groups?: Groups;
}

/** Bounds that keep time and memory finite. docs/input-formats.md lists them. */
export const READ_LIMITS = {
  lineCharacters: 1_000_000,
  /** A JSON or XML document, or one line of a plan log, which may hold millions of moves. */
  documentCharacters: 250_000_000,
  jsonValues: 10_000_000,
  nesting: 64,
  xlsxBytes: 200_000_000,
  xlsxCells: 20_000_000,
  linesAboveHeader: 50,
  /** How many rows of a file are looked over, for its decimal mark and unit, before any becomes a job. */
  surveyedRows: 10_000,
} as const;

export class Reading implements Search {
  readonly wanted: Search["wanted"];
  readonly info: FileInfo = { format: "csv", columns: {}, graded: false, skipped: 0 };
  readonly #noticed = new Set<string>();

  /** A live source may be waiting for an answer, so no job may wait for a later line. */
  constructor(
    readonly subject: Subject,
    readonly options: AnyOptions,
    readonly live: boolean,
  ) {
    const { ids, groups, size, grade, machine, pinned, apart, spread, needs, columns = {} } = options;
    const [id, group] = [ids?.length ? ids : options.id, groups?.length ? groups : options.group];
    const given = [
      ...Object.entries({ id, size, grade, group, machine, pinned, apart, spread, needs }),
      ...[...MACHINE_FIELDS].map(([field, role]) => [role, columns[field]] as const),
    ];
    this.wanted = Object.fromEntries(
      given.flatMap(([role, names]) => (names === undefined ? [] : [[role, [names].flat()]])),
    );
  }

  error(message: string, line?: number): InputError {
    return new InputError(this.#at(message, line));
  }

  /** `error` with its place added, if the input is to blame for it. */
  locate(error: unknown, line?: number): unknown {
    return error instanceof InputError ? this.error(error.message, line) : error;
  }

  /** A warning: what was ignored or assumed could change the plan. */
  notice(message: string, line?: number): void {
    const { onNotice, onWarning = onNotice } = this.options;
    onWarning?.(this.#at(message, line));
  }

  /** Says, once, how something was read that leaves no doubt. */
  remark(message: string, line?: number): void {
    if (this.#isNew(message)) this.options.onNotice?.(this.#at(message, line));
  }

  /** For what may be true of every row. */
  noticeOnce(message: string, line?: number): void {
    if (this.#isNew(message)) this.notice(message, line);
  }

  #isNew(message: string): boolean {
    return !this.#noticed.has(message) && Boolean(this.#noticed.add(message));
  }

  #at(message: string, line: number | undefined): string {
    const place = line === undefined ? "" : ` ${this.info.format === "xlsx" ? "row" : "line"} ${line}`;
    return `${printable(this.options.name ?? "input")}${place}: ${message}`;
  }
}
