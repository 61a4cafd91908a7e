export { type Adversary, type Challenge, createAdversary, type Verdict } from "./attack/adversary.js";
export type { AdversaryOptions } from "./attack/strategy.js";
