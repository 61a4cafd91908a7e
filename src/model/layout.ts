// Reads the machines and tiers that a caller describes, and jobs against them.
import { parseAmount } from "./amount.js";
import { InputError, quote } from "./errors.js";
import type { FleetJob, FleetMachine, LoggedMachine, MachineRow } from "./fleet.js";
import type { Fraction } from "./fraction.js";
import { LIMITS } from "./limits.js";
import { exactOption } from "./options.js";

export interface LayoutOptions {
  /** The machines, or a count of equal ones, named "1", "2" and so on. */
  readonly machines: number | readonly MachineRow[];
  /** How many tiers there are, or their names from the most capable down. Default: as many as the machines use. */
  readonly tiers?: number | readonly string[] | undefined;
}

export interface Tiers {
  readonly tiers: number;
  readonly tierNames?: readonly string[];
}

export interface Layout extends Tiers {
  readonly machines: readonly LoggedMachine[];
}

export function parseLayout({ machines, tiers }: LayoutOptions): Layout {
  const given = tiers === undefined ? undefined : parseTiers(tiers);
  const parsed = listOf(machines).map((machine) => parseMachine(machine, given ?? { tiers: LIMITS.tiers }));
  const names = new Set<string>();
  for (const machine of parsed) {
    if (names.has(machine.name)) throw new InputError(`two machines are named ${quote(machine.name)}.`);
    names.add(machine.name);
    checkSameKind(machine, parsed[0]);
  }
  return {
    machines: parsed,
    ...(given ?? { tiers: parsed.reduce((most, { tier }) => Math.max(most, tier), 1) }),
  };
}

function listOf(machines: LayoutOptions["machines"]): readonly FleetMachine[] {
  const count = Array.isArray(machines) ? machines.length : machines;
  if (typeof count !== "number" || !Number.isInteger(count)) {
    throw new InputError(`machines is ${quote(machines)}. Give a count, or a list such as [{ name: "a" }].`);
  }
  if (count < 1 || count > LIMITS.machines) {
    throw new InputError(`a fleet has 1 to ${LIMITS.machines} machines, not ${count}.`);
  }
  return Array.isArray(machines)
    ? machines
    : Array.from({ length: count }, (_, at) => ({ name: `${at + 1}` }));
}

function parseTiers(tiers: number | readonly string[]): Tiers {
  const count = Array.isArray(tiers) ? tiers.length : tiers;
  if (typeof count !== "number" || !Number.isInteger(count) || count < 1 || count > LIMITS.tiers) {
    throw new InputError(
      `tiers is ${quote(count)}. Give a count from 1 to ${LIMITS.tiers}, or as many names.`,
    );
  }
  if (!Array.isArray(tiers)) return { tiers: count };
  for (const [at, name] of tiers.entries()) {
    if (typeof name !== "string" || /^\d*$/.test(name)) {
      throw new InputError(`${quote(name)} cannot name a tier. Use a word, since a number means a rank.`);
    }
    if (tiers.indexOf(name) < at) throw new InputError(`two tiers are named ${quote(name)}.`);
  }
  return { tiers: count, tierNames: [...tiers] };
}

export function parseMachine(machine: FleetMachine, tiers: Tiers): LoggedMachine {
  if (typeof machine !== "object" || machine === null) {
    throw new InputError(`a machine is an object such as { name: "a", weight: 2 }, not ${quote(machine)}.`);
  }
  const { name, weight, capacity } = machine;
  if (typeof name !== "string" || name === "") {
    throw new InputError(`a machine's name is ${quote(name)}. It must be a string that is not empty.`);
  }
  const subject = `machine ${quote(name)}`;
  const tier = rankOf(machine.tier ?? 1, tiers, `the tier of ${subject}`);
  if (tier > tiers.tiers)
    throw new InputError(`${subject} is in tier ${tier}, but the last is ${tiers.tiers}.`);
  if (weight !== undefined && capacity !== undefined) {
    throw new InputError(`${subject} has a weight and a capacity. Give one: a capacity is a weight too.`);
  }
  const kind = capacity === undefined ? "weight" : "capacity";
  const amount = exactOption(machine[kind] === undefined ? 1 : machine[kind], `the ${kind} of ${subject}`);
  if (amount === "0") throw new InputError(`${subject} has ${kind} 0. To empty a machine, drain it.`);
  return { name, tier, [kind]: amount };
}

export function weightOf({ weight, capacity }: LoggedMachine): Fraction {
  return parseAmount(capacity ?? weight, "weight");
}

export function checkSameKind(machine: LoggedMachine, other: LoggedMachine): void {
  if ((machine.capacity === undefined) === (other.capacity === undefined)) return;
  const [limited, free] = machine.capacity ? [machine, other] : [other, machine];
  throw new InputError(
    `machine ${quote(limited.name)} has a capacity, but ${quote(free.name)} has none. Give one to all or to none.`,
  );
}

/** From 1 to the number of tiers, which means any machine. */
export function parseGrade({ grade }: Pick<FleetJob, "grade">, tiers: Tiers): number {
  return grade === undefined ? tiers.tiers : Math.min(rankOf(grade, tiers, "grade"), tiers.tiers);
}

export function parsePinned({ pinned = false }: Pick<FleetJob, "pinned">): boolean {
  if (typeof pinned === "boolean") return pinned;
  throw new InputError(`pinned is ${quote(pinned)}. It must be true or false.`);
}

function rankOf(tier: number | string, { tierNames = [] }: Tiers, what: string): number {
  const rank =
    typeof tier !== "string" ? tier : /^\d+$/.test(tier) ? Number(tier) : tierNames.indexOf(tier) + 1;
  if (Number.isInteger(rank) && rank >= 1) return rank;
  const names =
    tierNames.length > 0
      ? `, or one of ${tierNames.join(", ")}`
      : ", since the tiers have no names. The option tiers gives them some";
  throw new InputError(`${what} is ${quote(tier)}. It must be a whole number from 1${names}.`);
}

/** So that db-2 comes before db-10, in any locale. */
export function byNumbers(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, "0")));
  return (first === second ? a < b : first < second) ? -1 : 1;
}
