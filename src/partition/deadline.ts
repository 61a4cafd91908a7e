/** Thrown inside the search when it has to stop. The best placement so far stands. */
export class OutOfTime extends Error {}

const WORK_BETWEEN_LOOKS = 1 << 16;

export class Deadline {
  readonly #end: number;
  #work = 0;

  constructor(seconds: number) {
    this.#end = Date.now() + seconds * 1000;
  }

  /** Counts work done, and looks at the clock only once enough has built up to be worth it. */
  spend(work: number): void {
    this.#work += work;
    if (this.#work < WORK_BETWEEN_LOOKS) return;
    this.#work = 0;
    if (Date.now() >= this.#end) throw new OutOfTime();
  }
}
