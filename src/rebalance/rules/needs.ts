import { printable } from "../../model/errors.js";
import type { Needs } from "./fields.js";
import { fixedRule, type Machine, type View } from "./rule.js";

/** "ssd and v100 or t4". */
export function needsInWords(needs: Needs): string {
  return needs.map((choices) => choices.join(" or ")).join(" and ");
}

function unmet(view: View, job: number, { labels }: Machine): readonly string[] | undefined {
  for (const choices of view.needsOf(job)) if (!choices.some((label) => labels.has(label))) return choices;
  return undefined;
}

export const needs = fixedRule(
  "needs",
  (view, job, machine) => unmet(view, job, machine) !== undefined,
  (view, job, machine) => ({ text: printable(`lacks the label ${unmet(view, job, machine)?.join(" or ")}`) }),
);
