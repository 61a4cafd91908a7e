import { type AmountColumn, Column } from "./column.js";

const BLOCK = 128;

interface Block {
  jobs: number[];
  sorted: boolean;
  /** No job here comes before this one, and every job in earlier blocks does. Unused in the first block. */
  readonly start: number;
}

/**
 * Jobs, by index, in order of falling size and then of arrival. Most arrivals ask nothing about earlier jobs,
 * so sorting is put off: a block is split, as in quicksort, only when a question lands in it.
 *
 * A place in the order is a size and an index, which need not be those of a job.
 */
export class SizeOrder {
  readonly #sizes: AmountColumn;
  readonly #blocks: Block[] = [{ jobs: [], sorted: true, start: -1 }];
  readonly #waiting = new Column();

  constructor(sizes: AmountColumn) {
    this.#sizes = sizes;
  }

  add(job: number): void {
    this.#waiting.push(job);
  }

  remove(job: number): void {
    const at = this.#reach(this.#sizes.at(job), job);
    const { jobs } = this.#blocks[at];
    jobs.splice(this.#countUpTo(jobs, this.#sizes.at(job), job) - 1, 1);
    if (jobs.length === 0 && at > 0) this.#blocks.splice(at, 1);
  }

  /** The first job after the place, or -1. */
  after(size: bigint, index: number): number {
    const at = this.#reach(size, index);
    const { jobs } = this.#blocks[at];
    const count = this.#countUpTo(jobs, size, index);
    if (count < jobs.length) return jobs[count];
    const next = this.#blocks[at + 1];
    if (!next) return -1;
    this.#settle(at + 1, size, index);
    return next.jobs[0];
  }

  /** The last job at or before the place, or -1. */
  upTo(size: bigint, index: number): number {
    const at = this.#reach(size, index);
    const { jobs } = this.#blocks[at];
    const count = this.#countUpTo(jobs, size, index);
    if (count > 0) return jobs[count - 1];
    return at === 0 ? -1 : (this.#blocks[this.#settle(at - 1, size, index)].jobs.at(-1) ?? -1);
  }

  #isUpTo(job: number, size: bigint, index: number): boolean {
    const own = this.#sizes.at(job);
    return job <= index ? own >= size : own > size;
  }

  #countUpTo(jobs: readonly number[], size: bigint, index: number): number {
    let low = 0;
    for (let high = jobs.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.#isUpTo(jobs[middle], size, index)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #blockOf(size: bigint, index: number): number {
    let low = 0;
    for (let high = this.#blocks.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.#isUpTo(this.#blocks[middle].start, size, index)) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The block that holds the place, brought up to date and sorted. */
  #reach(size: bigint, index: number): number {
    if (this.#waiting.length > 0) this.#admit();
    return this.#settle(this.#blockOf(size, index), size, index);
  }

  #admit(): void {
    for (let next = 0; next < this.#waiting.length; next++) {
      const job = this.#waiting.at(next);
      const size = this.#sizes.at(job);
      const block = this.#blocks[this.#blockOf(size, job)];
      const { jobs } = block;
      block.sorted &&= jobs.length < BLOCK;
      const place = block.sorted ? this.#countUpTo(jobs, size, job) : jobs.length;
      for (let at = jobs.length; at > place; at--) jobs[at] = jobs[at - 1];
      jobs[place] = job;
    }
    this.#waiting.length = 0;
  }

  /** Splits a block until the part nearest the place is small, sorts that part, and returns its position. */
  #settle(at: number, size: bigint, index: number): number {
    const block = this.#blocks[at];
    if (block.sorted) return at;
    const inOrder = (a: number, b: number): number => (this.#isUpTo(a, this.#sizes.at(b), b) ? -1 : 1);
    if (block.jobs.length <= BLOCK) {
      block.jobs.sort(inOrder);
      block.sorted = true;
      return at;
    }
    const stride = Math.floor(block.jobs.length / 15);
    const start = Array.from({ length: 15 }, (_, step) => block.jobs[step * stride]).sort(inOrder)[7];
    const [early, late]: number[][] = [[], []];
    for (const job of block.jobs) (this.#isUpTo(start, this.#sizes.at(job), job) ? late : early).push(job);
    block.jobs = early;
    this.#blocks.splice(at + 1, 0, { jobs: late, sorted: false, start });
    return this.#settle(this.#isUpTo(start, size, index) ? at + 1 : at, size, index);
  }
}
