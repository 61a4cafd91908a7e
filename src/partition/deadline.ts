import { InputError, quote } from "../model/errors.js";

export const DEFAULT_TIME_LIMIT = 30;

export function parseTimeLimit(seconds: unknown = DEFAULT_TIME_LIMIT): number {
  if (typeof seconds === "number" && seconds >= 0) return seconds;
  throw new InputError(`timeLimit is ${quote(seconds)}. It must be a number of seconds, 0 or more.`);
}

/** Thrown inside the search when it has to stop. The best placement so far stands. */
export class OutOfTime extends Error {}

const WORK_BETWEEN_LOOKS = 1 << 16;

/** When a search must stop. A unit of work is about one step of an inner loop. */
export class Deadline {
  readonly #end: number;
  #mostWork = Infinity;
  #work = 0;
  #nextLook: number;
  #isLate = false;

  constructor(seconds: number) {
    this.#end = seconds === Infinity ? Infinity : Date.now() + seconds * 1000;
    this.#nextLook = seconds === Infinity ? Infinity : WORK_BETWEEN_LOOKS;
  }

  /** One that never reads the clock, so that the answer is the same on every computer. */
  static ofWork(work: number): Deadline {
    const deadline = new Deadline(Infinity);
    deadline.#mostWork = work;
    return deadline;
  }

  get hasPassed(): boolean {
    return this.#isLate || this.#work > this.#mostWork;
  }

  /** Counts work done, and looks at the clock only once enough has built up to be worth it. */
  spend(work: number): void {
    this.#work += work;
    if (this.#work >= this.#nextLook) {
      this.#nextLook = this.#work + WORK_BETWEEN_LOOKS;
      this.#isLate = Date.now() >= this.#end;
    }
    if (this.hasPassed) throw new OutOfTime();
  }

  /** Runs a search for at most this much of the work that is left. Undefined means that it was cut short. */
  allow<Result>(work: number, search: () => Result): Result | undefined {
    const mostWork = this.#mostWork;
    this.#mostWork = Math.min(mostWork, this.#work + work);
    try {
      return search();
    } catch (error) {
      if (error instanceof OutOfTime) return undefined;
      throw error;
    } finally {
      this.#mostWork = mostWork;
    }
  }
}
