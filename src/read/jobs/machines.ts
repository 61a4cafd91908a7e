// A file of machines, and the machine of an addMachine event.

import { counted } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine, LoggedMachine } from "../../model/fleet.js";
import { checkSameKind, parseMachine } from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import type { Chooser } from "../columns/chooser.js";
import { parseTier } from "../columns/grades.js";
import { listed, stemOf, typed } from "../columns/names.js";
import type { Row } from "../columns/row.js";
import type { Maker } from "./intake.js";
import { detached } from "./jobs.js";
import { checkAgainstJobs } from "./machine-checks.js";
import { Rooms } from "./rooms.js";
import { machineRules } from "./rules.js";

/** `tierCell` is a number or a name. */
export function machineOf(
  row: Row,
  name: string,
  tierCell: string,
  { reading, amounts }: Chooser,
): FleetMachine {
  const { size, amounts: own } = row.columns;
  if (name === "") throw new InputError("the machine's name is missing.");
  const tier = parseTier(tierCell, reading.options.tiers, "tier");
  let weight = row.amountAt(own.weight);
  let capacity = row.amountAt(own.capacity);
  if (weight === undefined && capacity === undefined && row.textAt(size) !== "") {
    // Nothing says which it is, but 4TB is hardly a mere ratio.
    const amount = row.size();
    if (amounts.fileUnit.unit || own.free || own.used) capacity = amount;
    else {
      weight = amount;
      reading.noticeOnce(
        "a machine's plain number is read as a weight. If it is a hard limit or a name, call it capacity or name; if not, weight.",
        row.line,
      );
    }
  }
  return {
    name: detached(name),
    ...(tier !== undefined && { tier }),
    ...(weight !== undefined && { weight }),
    ...(capacity !== undefined && { capacity }),
    ...machineRules(row, reading),
  };
}

/** The name of a column, and what it says of a machine that is out of service. */
const OUT_OF_SERVICE = [
  [
    /^(status|state|availability)$/,
    /\b(down|offline|out|notready|schedulingdisabled|drain(ed|ing)?|maintenance|decommission\w*)\b/i,
  ],
  [/^(is )?(online|up|ready|active|enabled|healthy|schedulable)$/, /^(no|n|false|0)$/i],
  [
    /^(is )?(offline|down|disabled|drain(ed|ing)?|cordoned|unschedulable|maintenance|read ?only)$/,
    /^(yes|y|true|x|1)$/i,
  ],
];

export function machines(chooser: Chooser): Maker<FleetMachine> {
  const { reading } = chooser;
  const { tiers } = reading.options;
  const list: FleetMachine[] = [];
  const lines = new Map<string, number>();
  const rooms = new Rooms(reading);
  let first: LoggedMachine | undefined;

  function make(row: Row): undefined {
    const name = row.id()?.trim() ?? String(row.position);
    const machine = rooms.fit(machineOf(row, name, row.textAt(row.columns.grade), chooser), row);
    if (typeof machine.tier === "string") {
      throw new InputError(
        `tier ${quote(machine.tier)} has no rank. List the tiers, most capable first, with --tiers.`,
      );
    }
    if (lines.has(name))
      throw new InputError(`machine ${quote(name)} is already on line ${lines.get(name)}.`);
    if (lines.size === LIMITS.machines)
      throw new InputError(`there are over ${counted(lines.size, "machine")}.`);
    const checked = parseMachine(machine, { tiers: tiers?.length || LIMITS.tiers });
    first ??= checked;
    checkSameKind(checked, first);
    lines.set(name, row.line);
    // A last row named Total is known by the sum.
    row.amount = row.amountAt(row.columns.amounts.capacity) ?? row.amount ?? checked.weight;
    list.push(machine);
    const { names, spare } = row.columns;
    const status = spare.find((at) =>
      OUT_OF_SERVICE.some(
        ([column, cell]) => cell.test(String(row.cells[at]).trim()) && column.test(stemOf(names[at])),
      ),
    );
    if (status === undefined) return;
    reading.notice(
      `machine ${quote(name)} has ${quote(row.textAt(status))} under ${quote(names[status])}, but may be sent work. Remove its row, or give --drain for it and --ignore ${typed(names[status])}.`,
      row.line,
    );
  }

  function end(): FleetMachine[] {
    if (!first) throw reading.error("there are no machines. Give a table such as name,tier,capacity.");
    const lineWithout = (field: "weight" | "tier"): number | undefined =>
      lines.get(list.find((machine) => machine[field] === undefined)?.name ?? "");
    const hasWeights = list.some(({ weight }) => weight !== undefined);
    if (hasWeights && lineWithout("weight"))
      reading.notice("a machine without a weight has weight 1. Give each its own.", lineWithout("weight"));
    if (list.some(({ tier }) => Number(tier) > 1) && lineWithout("tier")) {
      reading.notice(
        "a machine without a tier is in tier 1, and may take any job. Give each its own.",
        lineWithout("tier"),
      );
    }
    const { unused = [] } = reading.info;
    if (!hasWeights && !first.capacity && unused.length > 0) {
      const column = unused.length === 1 ? typed(unused[0]) : "COLUMN";
      reading.notice(
        `the machines are taken as equal. If ${unused.length > 1 ? "one of " : ""}${listed(unused)} is what each can hold, add --fleet-column capacity=${column}; for a mere share, weight=${column}.`,
      );
    }
    rooms.end();
    checkAgainstJobs(list, lines, reading);
    return list;
  }
  return { make, end };
}
