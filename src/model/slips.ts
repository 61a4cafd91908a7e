// A caller's rows may have fields of their own, so an unknown field is no error. One that looks meant for us is a slip.
import { InputError, quote } from "./errors.js";
import { isNearMiss, plainName } from "./near-miss.js";

export interface WarningOptions {
  /** Told once of each likely slip, such as a field named `capcity`. Default: `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** Throws an `InputError` in place of each warning. */
  readonly strict?: boolean | undefined;
}

export const WARNING_OPTIONS = ["onWarning", "strict"];

/** The fields that are read, each with other words that people use for it, in the form of `plainName`. */
type Fields = Readonly<Record<string, string>>;

const GRADE = { grade: "tier mintier maxtier restrict restricted" };
const PIN = { pinned: "pin ispinned immovable" };
const MACHINE = { machine: "node nodename host hostname server machinename machineid" };
const RULES = {
  apart: "replica replicas replicaof replicaset copyof antiaffinity",
  spread: "spreadby",
  needs: "requires nodeselector",
  uses: "",
};
const JOB = { ...GRADE, ...PIN, ...RULES };

/** What is read of each kind of row, and the fields that other calls read but this one cannot honour. */
const KINDS = {
  job: { noun: "job", fields: JOB },
  standingJob: { noun: "job", fields: { ...JOB, ...MACHINE } },
  optimumJob: { noun: "job", fields: { ...GRADE, ...PIN, ...MACHINE }, unread: RULES },
  pairJob: { noun: "job", fields: GRADE, unread: { ...PIN, ...RULES } },
  machine: {
    noun: "machine",
    fields: {
      tier: "grade",
      weight: "",
      capacity: "cap limit size maxsize maxload",
      zone: "rack az availabilityzone",
      labels: "tags",
      has: "limits resources",
    },
  },
  limits: {
    noun: "the rebalance",
    fields: { tolerance: "", budget: "", maxMoves: "", level: "", tolerances: "", atOnce: "" },
    unread: { minSize: "", drain: "" },
  },
} satisfies Record<string, { noun: string; fields: Fields; unread?: Fields }>;

type Kind = keyof typeof KINDS;
type Row = Readonly<Record<string, unknown>>;

/** The fields that rows of one kind have had. */
interface Seen {
  /** By position, a field that is no slip. Rows are alike, so most fields cost one comparison. */
  readonly harmless: string[];
  /** What each was likely meant as, or "" if nothing or if that has been told. */
  readonly meanings: Map<string, string>;
}

/** For a field of a machine, the field of a job that reads it. */
const READ_BY: Fields = { zone: "apart", labels: "needs", has: "uses" };

/** The slips of one call, fleet or schedule. Each is told once. */
export class Slips {
  readonly #options: WarningOptions;
  readonly #seen: { [kind in Kind]?: Seen } = {};
  readonly #told = new Set<string>();
  /** By the field of a job that would make it matter, a machine's slip; or null once a job has that field. */
  readonly #waiting = new Map<string, string | null>();

  constructor({ onWarning, strict }: WarningOptions = {}) {
    if (onWarning !== undefined && typeof onWarning !== "function") {
      throw new InputError(`onWarning is ${quote(onWarning)}. It must be a function.`);
    }
    if (strict !== undefined && typeof strict !== "boolean") {
      throw new InputError(`strict is ${quote(strict)}. It must be true or false.`);
    }
    this.#options = { onWarning, strict };
  }

  /** Call it before the row changes anything, since it may throw. */
  check(kind: Kind, row: unknown): void {
    if (typeof row !== "object") return;
    const { harmless, meanings } = this.#seen[kind] ?? this.#begin(kind);
    let at = 0;
    for (const field in row) {
      if (field !== harmless[at] && this.#inspect(kind, row as Row, field, meanings)) harmless[at] = field;
      at++;
    }
  }

  /** The option `machines`, which may be a count. */
  checkMachines(machines: unknown): void {
    if (Array.isArray(machines)) for (const machine of machines) this.check("machine", machine);
  }

  /** A machine that joins a fleet with this many tiers. */
  checkNewMachine(machine: { readonly name: string; readonly tier?: unknown }, tiers: number): void {
    this.check("machine", machine);
    if (tiers === 1 || machine?.name === undefined || machine.tier != null) return;
    const fault = "has no tier, so it counts as tier 1 and may take the most restricted work";
    this.warn(`machine ${quote(machine.name)} ${fault}. Give its tier.`, "no tier");
  }

  /** About a machine's `zone`, `labels` or `has`, which matters only once a job has the field that reads it. */
  warnOnceRead(field: string, message: string): void {
    const waiting = this.#waiting.get(READ_BY[field]);
    if (waiting === null) this.warn(message, field);
    else this.#waiting.set(READ_BY[field], waiting ?? message);
  }

  warn(message: string, topic = message): void {
    const { onWarning, strict } = this.#options;
    if (strict) throw new InputError(message);
    if (this.#told.has(topic)) return;
    this.#told.add(topic);
    if (onWarning) onWarning(message);
    else console.warn(`tierfit: ${message}`);
  }

  #begin(kind: Kind): Seen {
    this.#seen[kind] = { harmless: [], meanings: new Map() };
    return this.#seen[kind];
  }

  /** Whether rows with this field need no more looking at. */
  #inspect(kind: Kind, row: Row, field: string, meanings: Seen["meanings"]): boolean {
    let meant = meanings.get(field);
    if (meant === undefined) {
      meant = meantBy(kind, field);
      meanings.set(field, meant);
    }
    if (meant === "" && (kind === "machine" || !Object.hasOwn(RULES, field))) return true;
    if (isBlank(row[field]) || (meant !== field && meant in row)) return false;
    if (meant === "") return this.#noteRule(field);

    const name = row.id ?? row.name;
    const subject = name === undefined ? KINDS[kind].noun : `${KINDS[kind].noun} ${quote(name)}`;
    const advice =
      meant === field
        ? "which is ignored: this call cannot honour it."
        : `which is ignored. Did you mean ${quote(meant)}?`;
    const message = `${subject} has the field ${quote(field)}, ${advice}`;
    if (kind === "machine" && meant in READ_BY && !isNearMiss(field, meant))
      this.warnOnceRead(meant, message);
    else this.warn(message, `${KINDS[kind].noun} ${field}`);
    meanings.set(field, "");
    return true;
  }

  #noteRule(field: string): true {
    const message = this.#waiting.get(field);
    if (message) this.warn(message);
    this.#waiting.set(field, null);
    return true;
  }
}

function meantBy(kind: Kind, field: string): string {
  const { fields, unread = {} }: { fields: Fields; unread?: Fields } = KINDS[kind];
  if (field === "id" || field === "name" || Object.hasOwn(fields, field)) return "";
  if (field === "size" && kind !== "machine") return "";
  if (Object.hasOwn(unread, field)) return field;
  const isFor = (name: string): boolean =>
    isNearMiss(field, name) || ` ${fields[name]} `.includes(` ${plainName(field)} `);
  return Object.keys(fields).find(isFor) ?? "";
}

const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || value === false || value === "" || (value as []).length === 0;
