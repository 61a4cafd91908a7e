interface Sized {
  readonly size: bigint;
  readonly hasLeft: boolean;
}

/** The largest of some jobs: a binary heap, where a job that has left stays until it comes to the top. */
export class Largest {
  #heap: Sized[] = [];
  #sweepAt = 1000;

  get size(): bigint {
    while (this.#heap[0]?.hasLeft) this.#pop();
    return this.#heap[0]?.size ?? 0n;
  }

  add(job: Sized): void {
    if (this.#heap.length >= this.#sweepAt) this.sweep();
    this.#push(job);
  }

  /** Drops the jobs that have left. After this, the sizes may all be scaled alike. */
  sweep(): void {
    const staying = this.#heap.filter(({ hasLeft }) => !hasLeft);
    this.#heap = [];
    for (const job of staying) this.#push(job);
    this.#sweepAt = 2 * staying.length + 1000;
  }

  #push(job: Sized): void {
    const heap = this.#heap;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1].size < job.size; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = job;
  }

  #pop(): void {
    const heap = this.#heap;
    const last = heap.pop() as Sized;
    if (heap.length === 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].size > heap[child].size) child++;
      if (heap[child].size <= last.size) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
  }
}
