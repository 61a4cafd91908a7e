import type { Amount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";

/** Machine 1 takes any job; machine 2 takes only ordinary ones. */
export type Machine = 1 | 2;

/** A job of grade g may use machines 1 to g: grade 1 is restricted, grade 2 ordinary. */
export type Grade = 1 | 2;

export interface Job {
  readonly id: string;
  readonly size: Amount;
  /** Omitted means any machine. */
  readonly grade?: Grade | undefined;
}

export interface Move {
  readonly id: string;
  readonly from: Machine;
  readonly to: Machine;
}

export function otherMachine(machine: Machine): Machine {
  return machine === 1 ? 2 : 1;
}

export function isMachine(value: unknown): value is Machine {
  return value === 1 || value === 2;
}

export function gradeOf({ grade = 2 }: Job): Grade {
  if (isMachine(grade)) return grade;
  throw new InputError(`grade is ${quote(grade)}. It must be 1 (restricted) or 2 (ordinary).`);
}
