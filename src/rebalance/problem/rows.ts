// The jobs that a caller hands to `rebalance`, checked and put in columns, in the order given.
import { parseAmount } from "../../model/amount.js";
import { Column } from "../../model/column.js";
import { InputError, quote } from "../../model/errors.js";
import type { StandingJob } from "../../model/fleet.js";
import type { Fraction } from "../../model/fraction.js";
import { eachJob } from "../../model/job-list.js";
import { type Layout, parseGrade, parsePinned } from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import type { Slips } from "../../model/slips.js";
import { eachResource, type Needs, NO_NEEDS, parseName, parseNeeds } from "../rules/fields.js";
import { Amounts } from "./amounts.js";

/** All that the fixed rules read of a job. Jobs of one kind may use the same machines. */
export interface Kind {
  readonly grade: number;
  readonly needs: Needs;
}

/** A column of names, each of which has a number from 1. A row without one has 0. */
export class Names {
  readonly numbers = new Map<string, number>();
  readonly #column = new Column();

  set(row: number, name: string | undefined): void {
    if (name === undefined) return;
    let number = this.numbers.get(name);
    if (number === undefined) {
      number = this.numbers.size + 1;
      this.numbers.set(name, number);
    }
    while (this.#column.length < row) this.#column.push(0);
    this.#column.push(number);
  }

  at(row: number): number {
    return row < this.#column.length ? this.#column.at(row) : 0;
  }
}

export class Rows {
  readonly ids: string[] = [];
  readonly sizes = new Amounts();
  readonly uses = new Map<string, Amounts>();
  readonly machines = new Names();
  readonly apart = new Names();
  readonly spread = new Names();
  readonly pinned: number[] = [];
  readonly kindOf = new Column();
  readonly kinds: Kind[] = [];
  readonly #kindNumbers = new Map<number | string, number>();

  /** Without a layout, the machines are those that the jobs name. */
  constructor(jobs: Iterable<StandingJob>, layout: Layout | undefined, slips: Slips) {
    const { numbers } = this.machines;
    for (const { name } of layout?.machines ?? []) numbers.set(name, numbers.size + 1);
    const check = (job: StandingJob): void => slips.check("standingJob", job);
    eachJob(jobs, check, (job, id) => {
      const row = this.ids.length;
      if (row >= LIMITS.jobs) throw new InputError(`at most ${LIMITS.jobs} jobs fit.`);
      this.sizes.set(row, parseAmount(job.size, "size"));
      if (!layout && parseGrade(job, { tiers: 2 }) === 1) {
        throw new InputError("it is restricted, so list the machines and say which are in tier 1.");
      }
      const machine = job.machine ?? undefined;
      this.machines.set(row, machine);
      const isName = typeof machine === "string" && machine !== "";
      if (machine !== undefined && (!isName || (layout && numbers.size > layout.machines.length))) {
        throw new InputError(`its machine ${quote(machine)} is not in the fleet.`);
      }
      this.kindOf.push(this.#kind(layout ? parseGrade(job, layout) : 1, parseNeeds(job.needs)));
      if (parsePinned(job)) this.pinned.push(row);
      this.apart.set(row, parseName(job.apart, "apart"));
      this.spread.set(row, parseName(job.spread, "spread"));
      eachResource(job.uses, "uses", this.#use);
      this.ids.push(id);
    });
  }

  get hasNeeds(): boolean {
    return this.kinds.some(({ needs }) => needs.length > 0);
  }

  get hasRules(): boolean {
    return this.uses.size + this.apart.numbers.size + this.spread.numbers.size > 0 || this.hasNeeds;
  }

  readonly #use = (name: string, amount: Fraction): void => {
    if (!this.uses.has(name)) {
      if (this.uses.size >= LIMITS.resources) {
        throw new InputError(`at most ${LIMITS.resources} resources fit beside size.`);
      }
      this.uses.set(name, new Amounts());
    }
    this.uses.get(name)?.set(this.ids.length, amount);
  };

  #kind(grade: number, needs: Needs): number {
    const key = needs === NO_NEEDS ? grade : JSON.stringify([grade, needs]);
    const known = this.#kindNumbers.get(key);
    if (known !== undefined) return known;
    this.#kindNumbers.set(key, this.kinds.length);
    return this.kinds.push({ grade, needs }) - 1;
  }
}

const ROWS = 2 ** 25;

/** The row of each job. Any order will do that the ids alone decide, and a hash sorts ten times as fast as text. */
export function inOrderOfId(ids: readonly string[]): Uint32Array {
  const keys = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    let hash = 0;
    for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x9e3779b1);
    keys[row] = (hash >>> 4) * ROWS + row;
  }
  keys.sort();
  const rows = new Uint32Array(keys.length);
  for (let job = 0; job < rows.length; job++) rows[job] = keys[job] & (ROWS - 1);
  for (let start = 0, end = 1; start < keys.length; start = end++) {
    while (end < keys.length && keys[end] - rows[end] === keys[start] - rows[start]) end++;
    if (end - start === 1) continue;
    rows.subarray(start, end).sort((a, b) => {
      if (ids[a] === ids[b]) throw new InputError(`two jobs have the id ${quote(ids[a])}.`);
      return ids[a] < ids[b] ? -1 : 1;
    });
  }
  return rows;
}
