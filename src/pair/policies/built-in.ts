import type { Fraction } from "../../model/fraction.js";
import type { Decide, Setting } from "../policy.js";
import { provedRatio } from "./curve.js";
import { firstFit } from "./first-fit.js";
import { fit } from "./fit/fit.js";
import { greedy } from "./greedy.js";
import { paper } from "./paper/paper.js";

export type PolicyName = "fit" | "paper" | "greedy" | "first-fit";

interface BuiltIn {
  readonly decide: Decide;
  readonly guarantee?: (setting: Setting) => Fraction;
  readonly needsPromise: boolean;
}

/** All four are memoryless, in the sense of `PolicyObject`. */
export const BUILT_IN: Readonly<Record<PolicyName, BuiltIn>> = {
  fit: { decide: fit, guarantee: provedRatio, needsPromise: false },
  paper: { decide: paper, guarantee: provedRatio, needsPromise: true },
  greedy: { decide: greedy, needsPromise: false },
  "first-fit": { decide: firstFit, needsPromise: true },
};

export const POLICY_NAMES = Object.keys(BUILT_IN) as readonly PolicyName[];

export function isPolicyName(value: unknown): value is PolicyName {
  return POLICY_NAMES.includes(value as PolicyName);
}
