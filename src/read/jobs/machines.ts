// A file of machines, and the machine of an addMachine event.

import { counted } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine, LoggedMachine } from "../../model/fleet.js";
import { checkSameKind, parseMachine } from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import type { Chooser } from "../columns/chooser.js";
import { parseTier } from "../columns/grades.js";
import { listed } from "../columns/names.js";
import { type Row, spareOf } from "../columns/row.js";
import type { Maker } from "./intake.js";
import { detached } from "./jobs.js";

/** `tierCell` is a number or a name. */
export function machineOf(
  row: Row,
  name: string,
  tierCell: string,
  { reading, amounts }: Chooser,
): FleetMachine {
  const { at, size } = row.columns;
  if (name === "") throw new InputError("the machine's name is missing.");
  const tier = parseTier(tierCell, reading.options.tiers, "tier");
  let weight = amounts.read(row, at.weight, "weight");
  let capacity = amounts.read(row, at.capacity, "capacity");
  if (weight === undefined && capacity === undefined && row.textAt(size) !== "") {
    // Nothing says which it is, but 4TB is hardly a mere ratio.
    const amount = row.size();
    if (amounts.fileUnit.unit) capacity = amount;
    else {
      weight = amount;
      reading.noticeOnce(
        "a machine's plain number is read as a weight. If it is a hard limit or a name, call it capacity or name.",
        row.line,
      );
    }
  }
  return {
    name: detached(name),
    ...(tier !== undefined && { tier }),
    ...(weight !== undefined && { weight }),
    ...(capacity !== undefined && { capacity }),
  };
}

export function machines(chooser: Chooser): Maker<FleetMachine> {
  const { reading } = chooser;
  const { tiers } = reading.options;
  const lines = new Map<string, number>();
  let first: LoggedMachine | undefined;
  let hasWeights = false;
  let hasTiers = false;
  let lineWithoutWeight: number | undefined;
  let lineWithoutTier: number | undefined;
  let ignored: string[] = [];
  return {
    make(row) {
      const { names, grade } = row.columns;
      const spare = spareOf(row.columns);
      // A name is needed and must not repeat, so a wrong guess at its column soon shows.
      const name =
        row.id() ?? (spare.length > 0 ? row.textAt(spare.shift() as number) : String(row.position));
      const machine = machineOf(row, name, row.textAt(grade), chooser);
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
      row.amount = checked.capacity ?? checked.weight;
      hasWeights ||= machine.weight !== undefined;
      if (machine.weight === undefined && machine.capacity === undefined) lineWithoutWeight ??= row.line;
      hasTiers ||= checked.tier > 1;
      if (machine.tier === undefined) lineWithoutTier ??= row.line;
      if (spare.length > 0) ignored = spare.map((place) => names[place]);
      return machine;
    },
    end() {
      if (!first) throw reading.error("there are no machines. Give a table such as name,tier,capacity.");
      if (hasWeights && lineWithoutWeight)
        reading.notice("a machine without a weight has weight 1.", lineWithoutWeight);
      if (hasTiers && lineWithoutTier)
        reading.notice("a machine without a tier is in tier 1, and may take any job.", lineWithoutTier);
      if (!hasWeights && !first.capacity && ignored.length > 0) {
        reading.notice(
          `the machines are taken as equal. If they are not, rename one of ${listed(ignored)} to weight or capacity.`,
        );
      }
      return [];
    },
  };
}
