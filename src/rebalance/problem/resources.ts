// Size and the further resources: how much each job takes, and each machine's share or limit.
import { parseAmount } from "../../model/amount.js";
import { AmountColumn } from "../../model/column.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { type Fraction, max } from "../../model/fraction.js";
import { FULL } from "../../model/levels.js";
import { COUNT, checkAllOrNone, eachResource } from "../rules/fields.js";
import { Amounts } from "./amounts.js";
import type { Goal } from "./goal.js";
import type { Rows } from "./rows.js";

export const SIZE = "size";

/** Amounts are whole multiples of 1/scale. */
export interface Resource {
  readonly name: string;
  readonly scale: bigint;
  /** By job. */
  readonly amounts: AmountColumn;
  readonly total: bigint;
  /** By machine: its share, which is also its limit if the resource `isLimited`. */
  readonly weights: readonly bigint[];
  readonly isLimited: boolean;
  readonly isLevelled: boolean;
  readonly tolerance: Fraction;
}

/** Size first, and the others by name. `order` has the row of each job. */
export function resourcesOf(
  rows: Rows,
  order: Uint32Array,
  machines: readonly FleetMachine[],
  goal: Goal,
): Resource[] {
  const weights = machines.map(({ capacity, weight = 1 }) => parseAmount(capacity ?? weight, "weight"));
  const levelled = new Set([SIZE, ...(goal.level ?? rows.uses.keys())]);
  const names = new Set([...rows.uses.keys(), ...levelled]);
  const isAsked = goal.level !== undefined || rows.hasRules;
  const limits = isAsked ? limitsOf(machines) : new Map<string, Fraction[]>();
  if (limits.has(COUNT)) names.add(COUNT);
  names.delete(SIZE);
  checkNames(levelled, [...new Set([...rows.uses.keys(), ...limits.keys(), COUNT])], goal, order.length);

  function resource(name: string, given: Amounts, limit: readonly Fraction[] | undefined): Resource {
    for (const weight of limit ?? weights) given.scaled(weight);
    const amounts = given.inOrder(order);
    return {
      name,
      scale: given.scale,
      amounts,
      total: sumOf(amounts),
      weights: (limit ?? weights).map((weight) => given.scaled(weight)),
      isLimited: limit !== undefined,
      isLevelled: levelled.has(name),
      tolerance: goal.tolerances.get(name) ?? goal.tolerance,
    };
  }

  rows.sizes.scaled(goal.minSize);
  const further = [...names].sort().map((name) => {
    const given = rows.uses.get(name) ?? new Amounts();
    if (name === COUNT) for (let row = 0; row < order.length; row++) given.set(row, FULL);
    const limit = limits.get(name);
    if (limit) checkAllOrNone(machines, limit, `a limit on ${quote(name)}`);
    return resource(name, given, limit);
  });
  return [resource(SIZE, rows.sizes, machines[0].capacity === undefined ? undefined : weights), ...further];
}

/** The same resource, with every job counted as at least this large. */
export function raisedTo(resource: Resource, least: bigint): Resource {
  if (least === 0n) return resource;
  const amounts = new AmountColumn();
  for (let job = 0; job < resource.amounts.length; job++) amounts.push(max(least, resource.amounts.at(job)));
  return { ...resource, amounts, total: sumOf(amounts) };
}

/** Each machine's load, where `places` has the machine of each job, or -1. */
export function loadsOf({ amounts, weights, total }: Resource, places: Int32Array): bigint[] {
  // Packed sums make no garbage.
  const loads = total < 2n ** 63n ? new BigInt64Array(weights.length) : weights.map(() => 0n);
  for (let job = 0; job < places.length; job++) if (places[job] >= 0) loads[places[job]] += amounts.at(job);
  return Array.from(loads);
}

function sumOf(amounts: AmountColumn): bigint {
  let sum = 0n;
  for (let job = 0; job < amounts.length; job++) sum += amounts.at(job);
  return sum;
}

/** A list has a gap where a machine does not state the resource. */
function limitsOf(machines: readonly FleetMachine[]): Map<string, Fraction[]> {
  const limits = new Map<string, Fraction[]>();
  for (const [at, machine] of machines.entries()) {
    const take = (name: string, amount: Fraction): void => {
      const list = limits.get(name) ?? Array(machines.length).fill(undefined);
      limits.set(name, list);
      list[at] = amount;
    };
    ofMachine(machine, () => eachResource(machine.has, "has", take));
  }
  return limits;
}

/** Reads a field of a machine, and names the machine in an error. */
export function ofMachine<Value>({ name }: FleetMachine, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`machine ${quote(name)}: ${error.message}`) : error;
  }
}

function checkNames(levelled: ReadonlySet<string>, known: string[], goal: Goal, jobs: number): void {
  if (jobs === 0) return;
  for (const name of levelled) {
    if (name === SIZE || known.includes(name)) continue;
    const choices = known.sort().map(quote).join(", ");
    throw new InputError(`there is no resource ${quote(name)} to level. Choose from ${choices}.`);
  }
  for (const name of goal.tolerances.keys()) {
    if (!levelled.has(name)) throw new InputError(`${quote(name)} has a tolerance, but is not levelled.`);
  }
}
