import { fixedRule } from "./rule.js";

export const drained = fixedRule(
  "drained",
  (_view, _job, machine) => machine.isDraining,
  () => ({ text: "is being drained" }),
);
