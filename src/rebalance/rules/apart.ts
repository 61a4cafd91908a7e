import type { Machine, Rule, View } from "./rule.js";

function holdsCopy(view: View, job: number, machine: Machine): boolean {
  for (const copy of view.copiesOf(job)) if (copy !== job && view.machineOf(copy) === machine) return true;
  return false;
}

export const apart: Rule = {
  name: "apart",
  forbids: holdsCopy,
  isBroken: holdsCopy,
  describe: () => ({ text: "holds another copy" }),
};
