// The machines that a run gives for a fleet that exists already. The stored ones stand.
import type { Fleet } from "../../fleet/fleet.js";
import type { MachineUpdate } from "../../fleet/job.js";
import type { DescribedMachine } from "../../fleet/log.js";
import { type MachineField, parseMachineRules } from "../../fleet/machine-rules.js";
import type { FleetOptions } from "../../fleet/options.js";
import { quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { parseLayout } from "../../model/layout.js";

type Given = FleetOptions["machines"] | undefined;

const rowsOf = (machines: Given): readonly FleetMachine[] => (Array.isArray(machines) ? machines : []);

/** Says so if they differ. Where a rule would go unheeded for it, that is a warning. */
export function checkMachines(
  fleet: Fleet,
  machines: Given,
  label: string,
  notify?: (message: string) => void,
): void {
  if (machines === undefined) return;
  const given = parseLayout({ machines, tiers: fleet.start.tierNames }).machines;
  const rules = rowsOf(machines).map(parseMachineRules);
  const warn = (field: string, message: string): void =>
    fleet.usesRules ? fleet.slips.warn(message, field) : fleet.slips.warnOnceRead(field, message);
  for (const { faults } of rules) for (const [field, fault] of Object.entries(faults)) warn(field, fault);
  // What a fleet began with and has lost, it lost on purpose.
  const began = new Map(fleet.start.machineRules?.map((machine) => [machine.name, machine]));
  for (const { name, ...missing } of missingRules(fleet, machines)) {
    for (const field of Object.keys(missing) as MachineField[]) {
      if (began.get(name)?.[field] !== undefined) continue;
      warn(
        field,
        `${label} has no ${quote(field)} for machine ${quote(name)}, and ignores what is given. To store it, send an updateMachine event.`,
      );
    }
  }

  // A caller's zone or labels may be fields of its own, so they count only once there are rules.
  const stored = fleet.usesRules ? fleet.describedMachines() : fleet.loggedMachines();
  const byName = new Map<string, DescribedMachine>(stored.map((machine) => [machine.name, machine]));
  const isSame = (machine: DescribedMachine, at: number): boolean => {
    const known = byName.get(machine.name);
    const stated = fleet.usesRules ? rules[at]?.logged : undefined;
    const merged = { ...known, ...machine, ...stated, has: { ...known?.has, ...stated?.has } };
    return (
      known !== undefined && JSON.stringify(merged) === JSON.stringify({ ...known, has: { ...known.has } })
    );
  };
  if (given.length === stored.length && given.every(isSame)) return;
  notify?.(
    `${label} keeps the machines that it has, which differ from those given. To change them, send an addMachine, updateMachine or drain event.`,
  );
}

/** For each stored machine, the zone, labels and limits that are given for it and that it has none of. */
export function missingRules(fleet: Fleet, machines: Given): MachineUpdate[] {
  const stored = new Map(fleet.describedMachines().map((machine) => [machine.name, machine]));
  return rowsOf(machines).flatMap((row) => {
    const known = stored.get(row.name);
    if (!known) return [];
    const { zone, labels, has = {} } = parseMachineRules(row).logged;
    const limits = Object.entries(has).filter(([name]) => known.has?.[name] === undefined);
    const missing = {
      ...(zone && !known.zone && { zone }),
      ...(labels && !known.labels && { labels }),
      ...(limits.length > 0 && { has: Object.fromEntries(limits) }),
    };
    return Object.keys(missing).length > 0 ? { name: row.name, ...missing } : [];
  });
}
