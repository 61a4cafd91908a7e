// What the auditor's books hold of a machine and of a job.
import type { Fraction } from "../../model/fraction.js";
import type { LoggedMachineRules } from "../job.js";

export interface Machine extends LoggedMachineRules {
  readonly name: string;
  readonly tier: number;
  weight: bigint;
  load: bigint;
  jobs: number;
  isDraining: boolean;
  /** `has` as amounts, unless it cannot be read, and how much of each further resource is taken. */
  readonly limits?: ReadonlyMap<string, Fraction> | undefined;
  readonly used: Map<string, Fraction>;
}

/** A job's rules. */
export interface Stated {
  readonly apart: string | undefined;
  readonly spread: string | undefined;
  readonly needs: readonly (readonly string[])[];
  readonly uses: ReadonlyMap<string, Fraction>;
  /** The same for jobs with the same grade and needs. */
  readonly kind: string;
}

export interface Job {
  readonly id: string;
  readonly grade: number;
  readonly stated: Stated | undefined;
  size: bigint;
  machine: Machine | undefined;
  pinned: boolean;
  hasLeft: boolean;
  /** The last event that moved it, or checkpoint that listed it. Neither may name a job twice. */
  namedBy: object | undefined;
}
