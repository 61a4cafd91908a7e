import { fixedRule } from "./rule.js";

export const grade = fixedRule(
  "grade",
  (view, job, machine) => machine.tier > view.gradeOf(job),
  (view, job) => ({ text: `is in a tier that grade ${view.gradeOf(job)} may not use` }),
);
