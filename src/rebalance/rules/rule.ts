// What a rule is, and what it may ask about a placement. `rebalance` and a live fleet each supply a view.
import type { Cause } from "../result.js";
import type { Needs } from "./fields.js";

export interface Machine {
  readonly name: string;
  readonly tier: number;
  readonly isDraining: boolean;
  readonly zone: string | undefined;
  readonly labels: ReadonlySet<string>;
}

/** A placement at one moment. A job is a number, whose meaning is the view's own. */
export interface View<M extends Machine = Machine> {
  machineOf(job: number): M | undefined;
  isPinned(job: number): boolean;
  gradeOf(job: number): number;
  needsOf(job: number): Needs;
  /** The jobs that share its value of `apart`, itself included. It may be empty for a job without one. */
  copiesOf(job: number): readonly number[];
  /** How many zones have a machine that one of its copies may use. It is 0 without zones or copies. */
  zonesFor(job: number): number;
  /** How many other jobs with its value of `spread` the machine holds. */
  spreadOn(job: number, machine: M): number;
  /** The machine's share of those jobs, from `shareOf`. It is infinite for a job without a value. */
  spreadShare(job: number, machine: M): number;
  /** The options of these names, for this job. */
  maxPerZone?(job: number): number | undefined;
  maxPerMachine?(job: number): number | undefined;
  /** A resource, which may be "size", that the machine would be over its limit in if it gained the job. */
  lacking(job: number, machine: M): string | undefined;
}

export interface Rule {
  readonly name: string;
  /** It reads only the job and the machine, so no move changes its answer. */
  readonly isFixed?: boolean;
  /** Whether the job may not go to the machine now. A new job's placing is required. */
  forbids(view: View, job: number, to: Machine, isRequired: boolean): boolean;
  /** Whether the job would have to leave this machine, if it were there. A rule without this binds only moves. */
  isBroken?(view: View, job: number, on: Machine): boolean;
  /** Whether a job that has to go somewhere should come here only as a last resort. */
  discourages?(view: View, job: number, to: Machine): boolean;
  describe(view: View, job: number, machine: Machine): Omit<Cause, "rule">;
}

/** A rule that says which machines a job may use at all. */
export function fixedRule(name: string, fails: Required<Rule>["isBroken"], describe: Rule["describe"]): Rule {
  return { name, isFixed: true, forbids: fails, isBroken: fails, describe };
}
