// --fleet, --tiers and --capacity, as the machines that they describe.
import { existsSync } from "node:fs";
import { parseAmount, type Unit } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { compare, fraction, minus, times } from "../../model/fraction.js";
import { parseLayout } from "../../model/layout.js";
import { listed as listOf } from "../../read/columns/names.js";
import { parseFleetText, parseTiersText } from "../../read/fleet-text.js";
import { type MachineReadOptions, readMachines } from "../../read/index.js";
import { resourcesIn } from "../../read/levels.js";
import type { Rebalanced } from "../../rebalance/result.js";
import type { InputFlags } from "../flags/input.js";
import { flagAmount, type NamedUnit, settleUnit } from "../flags/units.js";
import { caution, enforceStrict } from "../output/warnings.js";
import { bytesOf, fileOptions, tierNames } from "./jobs.js";

export interface FleetFlags extends InputFlags {
  readonly fleet?: string | undefined;
  readonly fleetColumn?: readonly string[] | undefined;
  readonly tiers?: string | undefined;
  readonly capacity?: string | undefined;
}

export interface StatedFleet {
  /** Undefined without --fleet. */
  readonly machines?: FleetMachine[];
  readonly tiers?: number | string[] | undefined;
  /** What the capacities count. */
  readonly unit?: Unit | undefined;
}

/** Once the jobs are read, pass the result through `fitFleet`. */
export async function readFleet(flags: FleetFlags, storedTiers?: string[]): Promise<StatedFleet> {
  const { fleet, tiers, capacity } = flags;
  if (flags.fleetColumn && !isFile(fleet ?? "")) {
    throw new InputError("--fleet-column chooses a column of the file of machines. Name one with --fleet.");
  }
  if (fleet === undefined) {
    if (tiers === undefined && capacity === undefined) return {};
    throw new InputError(`--${tiers === undefined ? "capacity" : "tiers"} describes machines. Add --fleet.`);
  }
  const ranks = tiers === undefined ? undefined : parseTiersText(tiers);
  const listed = await machinesOf(fleet, flags, tierNames({ tiers: ranks ?? storedTiers }));
  const stated = {
    ...listed,
    tiers: ranks ?? listed.tiers ?? storedTiers,
    ...withCapacity(listed.machines, flags),
  };
  // A bad fleet is refused before any input is waited for.
  if (parseLayout(stated).tiers === 1 && flags.restrict !== undefined) warnOfOneTier("--restrict");
  return stated;
}

let hasWarned = false;

/** A restriction that has no effect must not pass in silence. Once is enough. */
export function warnOfOneTier(restriction: string): void {
  if (hasWarned) return;
  hasWarned = true;
  caution(
    `the fleet has one tier, so ${restriction} changes nothing. Give it tiers, like --fleet gpu=2,cpu=6.`,
  );
}

/** For a command that has seen --fleet. */
export async function requireFleet(flags: FleetFlags): Promise<StatedFleet & { machines: FleetMachine[] }> {
  return { machines: [], ...(await readFleet(flags)) };
}

/**
 * The fleet of `readFleet`, now that the jobs are known: they say which of its columns matter, and what stands on
 * each machine. The warnings about the file of machines are said here.
 */
export async function fitFleet<Fleet extends StatedFleet>(
  flags: FleetFlags,
  stated: Fleet,
  placement: MachineReadOptions["placement"],
): Promise<Fleet> {
  const { fleet = "" } = flags;
  const listed =
    contents.has(fleet) && (await readMachinesFile(fleet, flags, tierNames(stated), { placement }));
  const fitted = listed ? { ...stated, ...listed, ...withCapacity(listed.machines, flags) } : stated;
  // A stored fleet, or one that machines will join, has limits that are not known here.
  const isWhole = fitted.machines !== undefined && placement?.columns.event === undefined;
  const unstated = resourcesIn({ limit: flags.limit }).find(
    (name) => !fitted.machines?.some(({ has }) => has?.[name] !== undefined),
  );
  if (isWhole && unstated !== undefined) {
    throw new InputError(
      `no machine has a limit for --limit ${unstated}. Give --fleet a file with such a column, or choose one with --fleet-column ${unstated}=COLUMN.`,
    );
  }
  enforceStrict();
  return fitted;
}

/** No job states its count, so a live fleet has to be told to keep a limit on it. */
export function keepsCount(flags: FleetFlags, { machines }: StatedFleet): { keepLimits?: true } {
  const isLimited =
    machines?.some(({ has }) => has?.count !== undefined) && resourcesIn(flags).includes("count");
  return isLimited ? { keepLimits: true } : {};
}

/** The file of machines is read before the jobs and again after them, but it may be a pipe. */
const contents = new Map<string, Uint8Array>();
/** What the file says of free space. */
let freeSpace: { readonly column?: string | undefined; readonly isRounded?: boolean | undefined } = {};

async function readMachinesFile(
  file: string,
  flags: FleetFlags,
  tiers: string[] | undefined,
  options: MachineReadOptions,
): ReturnType<typeof readMachines> {
  const chunks: Uint8Array[] = [];
  if (!contents.has(file)) for await (const chunk of bytesOf(file)) chunks.push(chunk);
  const content = contents.get(file) ?? Buffer.concat(chunks);
  contents.set(file, content);
  const columns = Object.fromEntries(flags.fleetColumn?.map(parseChoice) ?? []);
  const { free, rounded, ...listed } = await readMachines(content, {
    ...fileOptions(file, flags),
    tiers,
    columns,
    resources: resourcesIn(flags),
    ...options,
  });
  freeSpace = { column: free, isRounded: rounded };
  return listed;
}

/** As rows for the table. */
export function describeFleet(): string[][] {
  const { column } = freeSpace;
  if (column === undefined) return [];
  return [["Capacity", `what is free on each machine, by column ${quote(column)}, plus its listed jobs`]];
}

/** The T of df -H is a tenth smaller than it is read, and df -h rounds up by as much. */
const SURELY_FREE = fraction(9n, 10n);

/** Holds a plan to the free space just read, which may be rounded, or less than a stored fleet believes. */
export function checkFreeSpace({ machines: changes }: Rebalanced, machines: StatedFleet["machines"]): void {
  if (freeSpace.column === undefined && !freeSpace.isRounded) return;
  const capacities = new Map(machines?.map(({ name, capacity }) => [name, capacity]));
  const tight = changes.filter(({ name, before, after }) => {
    if (capacities.get(name) === undefined) return false;
    const [capacity, from, to] = [capacities.get(name), before.load, after.load].map((amount) =>
      parseAmount(amount, "size"),
    );
    if (compare(to, from) <= 0) return false;
    if (compare(to, capacity) > 0) {
      throw new InputError(
        `the plan would send ${quote(name)} more than it now has free, since its stored capacity is out of date. Send an updateMachine event, or leave out --state.`,
      );
    }
    return compare(minus(to, from), times(minus(capacity, from), SURELY_FREE)) > 0;
  });
  if (!freeSpace.isRounded || tight.length === 0) return;
  caution(
    `the plan takes nearly all that is free on ${listOf(tight.map(({ name }) => name))}, and df -h or -H may overstate that by 10%. Use df -P.`,
  );
}

function parseChoice(text: string): [field: string, column: string] {
  const [, field, column] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (field) return [field.trim(), column.trim()];
  throw new InputError(`--fleet-column ${quote(text)} is not a choice. Write it like capacity=maxmem.`);
}

async function machinesOf(
  fleet: string,
  flags: FleetFlags,
  tiers: string[] | undefined,
): Promise<StatedFleet & { machines: FleetMachine[] }> {
  if (isFile(fleet))
    return readMachinesFile(fleet, flags, tiers, { onNotice: undefined, onWarning: undefined });
  const listed = parseFleetText(fleet);
  if (listed) return listed;
  throw new InputError(
    `--fleet ${quote(fleet)} is no file. Name a file of machines, or give the whole fleet, like 8, a,b,c or gpu=2,cpu=6.`,
  );
}

/** A count is never a file, but a file's name may hold a comma or an equals sign. */
function isFile(fleet: string): boolean {
  return !/^\d+$/.test(fleet) && existsSync(fleet);
}

export function withCapacity(machines: readonly FleetMachine[], flags: FleetFlags): StatedFleet {
  if (flags.capacity === undefined) return {};
  if (flags.capacity === "auto") {
    throw new InputError("on a fleet, --capacity is each machine's hard limit, so it cannot be auto.");
  }
  if (machines.some(({ weight, capacity }) => (weight ?? capacity) !== undefined)) {
    throw new InputError("the file of machines gives their weights or capacities. Leave out --capacity.");
  }
  const { amount, unit } = flagAmount(flags.capacity, "--capacity", flags);
  return { machines: machines.map((machine) => ({ ...machine, capacity: amount })), unit };
}

/** The one unit of the sizes, the capacities and the other amounts. One that names none gets a notice. */
export function settleFleetUnit(
  flags: FleetFlags,
  inFile: Unit | undefined,
  { machines, unit }: StatedFleet,
  others: readonly NamedUnit[] = [],
): Unit | undefined {
  const capacities: NamedUnit = [flags.capacity === undefined ? "the capacities" : "--capacity", unit];
  const amounts = machines?.[0]?.capacity === undefined ? others : [capacities, ...others];
  const settled = settleUnit(flags, inFile, undefined, amounts);
  for (const [what, own] of inFile && flags.unit === undefined ? amounts : []) {
    if (!own)
      caution(
        `no unit is given for ${what}, so ${inFile} are assumed, like the file's sizes. To confirm, add --unit ${inFile}.`,
      );
  }
  return settled;
}
