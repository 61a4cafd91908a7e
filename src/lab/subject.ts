// The policy under test, and the ratio that it is held to.

import { type Amount, parseAmount } from "../model/amount.js";
import { InputError, messageOf, PolicyError, quote } from "../model/errors.js";
import { compare, type Fraction, formatRatio } from "../model/fraction.js";
import { parseTolerance } from "../model/options.js";
import { nameOf, resolvePolicy } from "../pair/options.js";
import type { PolicyName } from "../pair/policies/built-in.js";
import type { Decide, Policy, PolicyObject, Setting } from "../pair/policy.js";

export interface SubjectOptions {
  /** Default "fit". */
  readonly policy?: PolicyName | Policy | undefined;
  /** The tolerance of "fit", which matters only with nothing known. Default "5%". */
  readonly tolerance?: Amount | undefined;
  /** A ratio to hold the policy to, as well as its own claim. */
  readonly ratio?: Amount | undefined;
}

export const SUBJECT_OPTIONS = ["policy", "tolerance", "ratio"];

export interface Subject {
  readonly name: string;
  readonly decide: Decide;
  readonly memoryless: boolean;
  readonly tolerance: Fraction;
  /** The policy's claim or the caller's ratio, whichever is less. */
  readonly limit: Fraction | undefined;
}

/** The policy placed every job. Ratios are fractions, such as "5/4". */
export interface Judgement {
  readonly status: "passed" | "exceeded";
  readonly ratio: string;
  /** The policy's claim or the `ratio` option, whichever is less. With neither, nothing can be exceeded. */
  readonly limit: string | null;
}

/** On the last job of the input, the policy threw or proposed what the scheduler refuses. */
export interface Illegal {
  readonly status: "illegal";
  readonly fault: string;
}

export function subjectOf({ policy = "fit", tolerance, ratio }: SubjectOptions, setting: Setting): Subject {
  const { decide, guarantee } = resolvePolicy(policy, setting);
  const builtIn = typeof policy === "string";
  const declared = policy as Partial<PolicyObject>;
  if (declared.claim !== undefined && typeof declared.claim !== "function") {
    throw new InputError(`the policy's claim is ${quote(declared.claim)}. Make it a function: () => "3/2".`);
  }
  const claim = builtIn ? guarantee : claimOf(declared, setting);
  const asked = ratio === undefined ? undefined : parseAmount(ratio, "ratio");
  const [limit] = [claim, asked].filter((value) => value !== undefined).sort(compare);
  const memoryless = builtIn || declared.memoryless === true;
  return { name: nameOf(policy), decide, memoryless, tolerance: parseTolerance(tolerance), limit };
}

function claimOf(policy: Partial<PolicyObject>, setting: Setting): Fraction | undefined {
  try {
    const claim = policy.claim?.(setting);
    return claim === undefined ? undefined : parseAmount(claim, "the policy's claim");
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new PolicyError(`the policy's claim failed: ${messageOf(error)}`, { cause: error });
  }
}

export function judge(ratio: Fraction, { limit }: Subject): Judgement {
  return {
    status: limit && compare(ratio, limit) > 0 ? "exceeded" : "passed",
    ratio: formatRatio(ratio),
    limit: limit ? formatRatio(limit) : null,
  };
}

/** The lab's own jobs are sound, so whatever an arrival throws is the policy's doing. */
export function illegal(error: unknown): Illegal {
  return { status: "illegal", fault: messageOf(error) };
}
