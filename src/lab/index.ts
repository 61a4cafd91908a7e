export { type Adversary, type Challenge, createAdversary, type Verdict } from "./attack/adversary.js";
export { type AttackOptions, type AttackResult, attack } from "./attack/attack.js";
export { drawAdversary } from "./attack/draw.js";
export type { AdversaryOptions } from "./attack/strategy.js";
export { type CertificateResult, verifyCertificate } from "./certificate/verify.js";
export { type CheckOptions, type CheckResult, check } from "./check/check.js";
export { type Solution, type SolveOptions, type SolveProgress, solve } from "./solve/solve.js";
