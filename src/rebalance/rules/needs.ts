import { printable } from "../../model/errors.js";
import { fixedRule, type Machine, type View } from "./rule.js";

function unmet(view: View, job: number, { labels }: Machine): readonly string[] | undefined {
  for (const choices of view.needsOf(job)) if (!choices.some((label) => labels.has(label))) return choices;
  return undefined;
}

export const needs = fixedRule(
  "needs",
  (view, job, machine) => unmet(view, job, machine) !== undefined,
  (view, job, machine) => ({ text: printable(`lacks the label ${unmet(view, job, machine)?.join(" or ")}`) }),
);
