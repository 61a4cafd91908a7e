import type { View } from "../../rebalance/rules/rule.js";
import { brokenBy } from "../../rebalance/rules/rules.js";

/** The jobs that break a rule where they are. Only those that a change may have affected are looked at again. */
export class Violations {
  readonly #suspects = new Set<number>();
  readonly #broken = new Set<number>();
  #oldestFirst: number[] | undefined;

  constructor(readonly view: View) {}

  suspect(job: number): void {
    this.#suspects.add(job);
  }

  get count(): number {
    if (this.#suspects.size === 0) return this.#broken.size;
    for (const job of this.#suspects) {
      const isBroken = brokenBy(this.view, job) !== undefined;
      if (isBroken === this.#broken.has(job)) continue;
      if (isBroken) this.#broken.add(job);
      else this.#broken.delete(job);
      this.#oldestFirst = undefined;
    }
    this.#suspects.clear();
    return this.#broken.size;
  }

  /** Oldest first. */
  get jobs(): readonly number[] {
    if (this.count === 0) return [];
    this.#oldestFirst ??= [...this.#broken].sort((a, b) => a - b);
    return this.#oldestFirst;
  }
}
