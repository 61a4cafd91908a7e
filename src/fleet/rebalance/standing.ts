// The placement that a caller hands to `rebalance`: checked, scaled, and put in an order that the rows do not decide.
import { commonScale, parseAmount } from "../../model/amount.js";
import { AmountColumn, Column } from "../../model/column.js";
import { InputError, quote } from "../../model/errors.js";
import type { StandingJob } from "../../model/fleet.js";
import { type Fraction, floorTimes, max } from "../../model/fraction.js";
import { idOf } from "../../model/ids.js";
import {
  byNumbers,
  type Layout,
  parseGrade,
  parseLayout,
  parsePinned,
  weightOf,
} from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import type { RebalanceOptions } from "../../rebalance/result.js";
import { Draft } from "../state/draft.js";
import { Ledger } from "../state/ledger.js";

/** For each job, the name of its machine, if it has one. */
export type Placement = readonly (string | undefined)[];

export class Standing {
  readonly layout: Layout;
  readonly drained: ReadonlySet<string>;
  readonly hasCapacities: boolean;
  /** The row of each job, and the id in each row. */
  readonly rows: Uint32Array;
  readonly ids: string[] = [];
  /** This and the columns below are by row as they are read, and then by job. */
  homes: (string | undefined)[] = [];
  total = 0n;
  scale = 1n;
  #sizes = new AmountColumn();
  /** Twice the grade, and one more for a pin. */
  #traits = new Column();

  constructor(jobs: Iterable<StandingJob>, { machines, tiers, drain = [], minSize = 0 }: RebalanceOptions) {
    if (typeof jobs !== "object" || typeof jobs?.[Symbol.iterator] !== "function") {
      throw new InputError(`the jobs are a list, not ${quote(jobs)}.`);
    }
    const least = this.#leastOf(parseAmount(minSize, "minSize"));
    const given = machines === undefined ? undefined : parseLayout({ machines, tiers });
    const names = new Set(given?.machines.map(({ name }) => name));
    for (const job of jobs) this.#take(job, least, names, given);
    if (!given && names.size === 0) throw new InputError("no job names a machine, so list the machines.");

    this.layout = given ?? parseLayout({ machines: [...names].sort(byNumbers).map((name) => ({ name })) });
    this.hasCapacities = this.layout.machines[0].capacity !== undefined;
    for (const machine of this.layout.machines) this.#scaled(weightOf(machine));
    this.drained = parseDrain(drain, names);
    this.rows = inOrderOfId(this.ids);
    this.#reorder();
  }

  /** A ledger of the jobs in their own order, each at home where `placement` has it. */
  lay(placement: Placement): Draft {
    const ledger = new Ledger(this.layout.tiers, this.scale);
    for (const machine of this.layout.machines.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const host = ledger.addMachine(machine.name, machine.tier, floorTimes(weightOf(machine), this.scale));
      host.isDraining = this.drained.has(machine.name);
    }
    for (let job = 0; job < placement.length; job++) {
      const name = placement[job];
      const traits = this.#traits.at(job);
      const host = name === undefined ? undefined : ledger.machines.get(name);
      if (host) ledger.hold(undefined, this.#sizes.at(job), traits >> 1, host, traits % 2 === 1);
      else ledger.enter(undefined, this.#sizes.at(job), traits >> 1);
    }
    ledger.serve([...ledger.machines.values()].filter(({ isDraining }) => !isDraining));
    return new Draft(ledger);
  }

  isPinned(job: number): boolean {
    return this.#traits.at(job) % 2 === 1;
  }

  #take(job: StandingJob, least: () => bigint, names: Set<string>, given: Layout | undefined): void {
    const id = idOf(job);
    const machine = job.machine ?? undefined;
    try {
      if (this.ids.length >= LIMITS.jobs) throw new InputError(`at most ${LIMITS.jobs} jobs fit.`);
      const size = max(this.#scaled(parseAmount(job.size, "size")), least());
      if (!given && parseGrade(job, { tiers: 2 }) === 1) {
        throw new InputError("it is restricted, so list the machines and say which are in tier 1.");
      }
      if (machine !== undefined && !names.has(machine)) {
        if (given || typeof machine !== "string" || machine === "") {
          throw new InputError(`its machine ${quote(machine)} is not in the fleet.`);
        }
        names.add(machine);
      }
      this.#traits.push(2 * (given ? parseGrade(job, given) : 1) + Number(parsePinned(job)));
      this.#sizes.push(size);
      this.total += size;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`job ${quote(id)}: ${error.message}`) : error;
    }
    this.ids.push(id);
    this.homes.push(machine);
  }

  /** A short loop for each column lets its cache misses overlap. */
  #reorder(): void {
    const { rows } = this;
    const [sizes, traits, homes] = [new AmountColumn(), new Column(), this.homes.slice()];
    for (let job = 0; job < rows.length; job++) sizes.push(this.#sizes.at(rows[job]));
    for (let job = 0; job < rows.length; job++) traits.push(this.#traits.at(rows[job]));
    for (let job = 0; job < rows.length; job++) homes[job] = this.homes[rows[job]];
    [this.#sizes, this.#traits, this.homes] = [sizes, traits, homes];
  }

  #leastOf(minSize: Fraction): () => bigint {
    return this.#scaled(minSize) === 0n ? () => 0n : () => floorTimes(minSize, this.scale);
  }

  #scaled(amount: Fraction): bigint {
    if (amount.denominator === this.scale) return amount.numerator;
    const factor = commonScale(this.scale, amount) / this.scale;
    if (factor > 1n) {
      for (let row = 0; row < this.#sizes.length; row++) this.#sizes.set(row, factor * this.#sizes.at(row));
      this.total *= factor;
      this.scale *= factor;
    }
    return floorTimes(amount, this.scale);
  }
}

function parseDrain(drain: string | readonly string[], names: ReadonlySet<string>): Set<string> {
  const drained = new Set([drain].flat());
  for (const name of drained) {
    if (!names.has(name)) throw new InputError(`there is no machine ${quote(name)} to drain.`);
  }
  if (drained.size === names.size)
    throw new InputError("every machine is drained, so no job can go anywhere.");
  return drained;
}

const ROWS = 2 ** 25;

/** Any order will do that the ids alone decide. Sorting by a hash is ten times as fast as by the text. */
function inOrderOfId(ids: readonly string[]): Uint32Array {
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
