// Which flags suit a fleet, and which suit two machines.
import type { Command } from "commander";
import { InputError } from "../../model/errors.js";

/** Flags by their names in commander's options, each with what to do instead. */
type Misfits = Readonly<Record<string, string>>;

export const PAIR_ONLY: Misfits = {
  total: "A fleet needs no promise about what is to come.",
  policy: "A fleet has one policy, and --migration 0 makes it plain greedy.",
  machines: "Name a fleet's machines like --fleet a,b,c.",
};

/** Refuses a flag that the other setting would ignore in silence. */
export function checkSetting(
  command: Command,
  isFleet: boolean,
  pairOnly: Misfits,
  fleetOnly: string[],
): void {
  for (const option of command.options) {
    const name = option.attributeName();
    if (command.getOptionValueSource(name) !== "cli") continue;
    if (isFleet && name in pairOnly) {
      throw new InputError(`${option.long} is for two machines, not a fleet. ${pairOnly[name]}`);
    }
    if (!isFleet && fleetOnly.includes(name)) {
      throw new InputError(`${option.long} is for a fleet. Add --fleet, such as --fleet gpu=2,cpu=6.`);
    }
  }
  const names: string[] | undefined = command.opts().machines;
  if (names && names.length !== 2 && (names.length > 2 || /^\d+$/.test(names[0]))) {
    throw new InputError(`--machines takes two names. For any number of machines, use --fleet ${names}.`);
  }
}
