// The rules that a job states: as a fleet keeps them, and as its log writes them.
import { formatAmount } from "../model/amount.js";
import type { JobRules } from "../model/fleet.js";
import { type Fraction, reduce } from "../model/fraction.js";
import { eachResource, type Needs, parseName, parseNeeds } from "../rebalance/rules/fields.js";
import type { LoggedRules } from "./job.js";

export type Uses = readonly (readonly [resource: string, amount: Fraction])[];

export interface ParsedRules {
  readonly apart: string | undefined;
  readonly spread: string | undefined;
  readonly needs: Needs;
  /** In order of name. */
  readonly uses: Uses;
}

/** Undefined if the job has no rule. */
export function parseJobRules(job: JobRules): ParsedRules | undefined {
  if ((job.apart ?? job.spread ?? job.needs ?? job.uses) === undefined) return undefined;
  const apart = parseName(job.apart, "apart");
  const spread = parseName(job.spread, "spread");
  const needs = parseNeeds(job.needs);
  const uses: [string, Fraction][] = [];
  eachResource(job.uses, "uses", (name, amount) => uses.push([name, reduce(amount)]));
  if (uses.length > 1) uses.sort(([a], [b]) => (a < b ? -1 : 1));
  return apart || spread || needs.length + uses.length > 0 ? { apart, spread, needs, uses } : undefined;
}

/** The rules after a change, in which a field that is left out stays as it is. */
export function changedRules(rules: ParsedRules | undefined, change: JobRules): ParsedRules | undefined {
  const old = writeRules(rules);
  const { apart = old.apart, spread = old.spread, needs = old.needs, uses = old.uses } = change;
  return parseJobRules({ apart, spread, needs, uses });
}

export function writeRules(rules: ParsedRules | undefined): LoggedRules {
  if (!rules) return {};
  const { apart, spread, needs, uses } = rules;
  return {
    ...(apart !== undefined && { apart }),
    ...(spread !== undefined && { spread }),
    ...(needs.length > 0 && { needs: needs.map((choices) => choices.join("|")) }),
    ...(uses.length > 0 && {
      uses: Object.fromEntries(uses.map(([name, amount]) => [name, formatAmount(amount)])),
    }),
  };
}

export function loggedRules(job: JobRules): LoggedRules {
  return writeRules(parseJobRules(job));
}

export function sameRules(a: JobRules, b: JobRules): boolean {
  const [first, second] = [a, b].map((job) => {
    const rules = loggedRules(job);
    return JSON.stringify({ ...rules, needs: rules.needs?.toSorted() });
  });
  return first === second;
}
