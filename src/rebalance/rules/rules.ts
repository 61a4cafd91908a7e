// Every rule, and the questions that are asked of them all.
import { numeral } from "../../model/count.js";
import type { Cause, CountedCause, Verdict } from "../result.js";
import { apart } from "./apart.js";
import { drained } from "./drained.js";
import { grade } from "./grade.js";
import { limit } from "./limit.js";
import { needs } from "./needs.js";
import { pinned } from "./pinned.js";
import type { Machine, Rule, View } from "./rule.js";
import { spread } from "./spread.js";
import { zone } from "./zone.js";

/** A refusal counts each machine under the first of these that it fails, so the most lasting causes come first. */
const RULES: readonly Rule[] = [pinned, drained, grade, needs, apart, zone, spread, limit];
const FIXED = RULES.filter(({ isFixed }) => isFixed);

/** Whether the job could ever be on the machine, whatever else is there. */
export function mayUse(view: View, job: number, machine: Machine): boolean {
  for (const rule of FIXED) if (rule.forbids(view, job, machine, true)) return false;
  return true;
}

/** The rule that the job breaks where it is, if any. Each of two copies on one machine breaks `apart`. */
export function brokenBy(view: View, job: number, on = view.machineOf(job)): Rule | undefined {
  if (on) for (const rule of RULES) if (rule.isBroken?.(view, job, on)) return rule;
  return undefined;
}

/** A move is required if it places a new job, or mends a rule that the job breaks. */
export function isRequired(view: View, job: number, to: Machine): boolean {
  const from = view.machineOf(job);
  if (!from) return true;
  for (const rule of RULES)
    if (rule.isBroken?.(view, job, from) && !rule.isBroken(view, job, to)) return true;
  return false;
}

/** The first rule that forbids this move now, if any. */
export function forbiddenBy(
  view: View,
  job: number,
  to: Machine,
  required = isRequired(view, job, to),
): Rule | undefined {
  for (const rule of RULES) if (rule.forbids(view, job, to, required)) return rule;
  return undefined;
}

export function isDiscouraged(view: View, job: number, to: Machine): boolean {
  for (const rule of RULES) if (rule.discourages?.(view, job, to)) return true;
  return false;
}

export function causeOf(rule: Rule, view: View, job: number, machine: Machine): Cause {
  return { rule: rule.name, ...rule.describe(view, job, machine) };
}

export function verdictOn(view: View, job: number, machine: Machine): Verdict {
  const current = view.machineOf(job) === machine;
  const required = !current && isRequired(view, job, machine);
  const causes = RULES.filter((rule) =>
    current ? rule.isBroken?.(view, job, machine) : rule.forbids(view, job, machine, required),
  ).map((rule) => causeOf(rule, view, job, machine));
  return { machine: machine.name, current, allowed: causes.length === 0, causes };
}

/** What keeps the job off the other machines, the commonest first. Where it would break a rule too, it is kept off. */
export function countCauses(view: View, job: number, machines: Iterable<Machine>): CountedCause[] {
  const counts = new Map<string, Cause & { machines: number }>();
  for (const machine of machines) {
    if (machine === view.machineOf(job)) continue;
    const rule = forbiddenBy(view, job, machine) ?? brokenBy(view, job, machine);
    if (!rule) continue;
    const cause = causeOf(rule, view, job, machine);
    const count = counts.get(cause.text) ?? { ...cause, machines: 0 };
    counts.set(cause.text, count);
    count.machines++;
  }
  return [...counts.values()].sort((a, b) => b.machines - a.machines || (a.text < b.text ? -1 : 1));
}

const PLURALS: Readonly<Record<string, string>> = { is: "are", has: "have", holds: "hold", lacks: "lack" };

/** "3 machines hold another copy, and 1 has no room". */
export function causesInWords(causes: readonly CountedCause[]): string {
  const parts = causes.map(({ machines, text }, at) => {
    const noun = at > 0 ? "" : machines === 1 ? " machine" : " machines";
    const many = text.replace(/^\w+/, (verb) => PLURALS[verb] ?? verb).replace(/^have its\b/, "have their");
    return `${numeral(machines)}${noun} ${machines === 1 ? text : many}`;
  });
  return parts.length > 1 ? `${parts.slice(0, -1).join(", ")}, and ${parts.at(-1)}` : (parts[0] ?? "");
}
