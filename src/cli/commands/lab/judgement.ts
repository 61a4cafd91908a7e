// What attack and check share: the flag that sets a limit, and the verdict against it.
import { Option } from "commander";
import type { Illegal, Judgement } from "../../../lab/subject.js";
import { formatAmount, parseSum } from "../../../model/amount.js";
import { showRatio } from "../../../show/words.js";
import { FINDING } from "../../output/terminal.js";

export function ratioOption(): Option {
  return new Option("--ratio <R>", "exit 1 above this ratio, as well as above the policy's own claim");
}

export function exitCodeOf({ status }: Judgement | Illegal): number {
  return status === "passed" ? 0 : FINDING;
}

export function describeJudgement(result: Judgement | Illegal): string {
  if (result.status === "illegal") return `Illegal: ${result.fault}`;
  if (result.limit === null)
    return "Nothing to exceed: the policy claims no ratio, and --ratio was not given.";
  const limit = showRatio(result.limit);
  if (result.status === "passed") return `Passed: within the limit of ${limit}.`;
  if (!limit.startsWith("~")) return `Exceeded: above the limit of ${limit}.`;
  const exact = formatAmount(parseSum(result.limit, "limit"));
  return `Exceeded: above the limit of ${exact}. If that is a rounded fraction, write it as text, such as "4/3".`;
}
