import { InputError, quote } from "./errors.js";

export function idOf(job: { readonly id: string }): string {
  const id: unknown = job?.id;
  if (typeof id === "string" && id !== "") return id;
  if (typeof job !== "object" || job === null) {
    throw new InputError(`a job is an object such as { id: "a", size: 3 }, not ${quote(job)}.`);
  }
  throw new InputError(`id is ${quote(id)}. It must be a string that is not empty.`);
}

// Random, so that no prepared set of ids can collide. It decides only where an id is kept.
const SEED = (Math.random() * 2 ** 32) | 0;

function mix(hash: number, code: number): number {
  const product = Math.imul(hash ^ code, 0x5bd1e995);
  return product ^ (product >>> 15);
}

/** The last three bits are added unmixed, so that ids which count up share a cache line. */
function hashOf(id: string): number {
  const last = id.length - 1;
  let hash = SEED;
  for (let at = 0; at < last; at++) hash = mix(hash, id.charCodeAt(at));
  const code = id.charCodeAt(last);
  return (mix(hash, code >> 3) + 2 * (code & 7)) | 0;
}

/**
 * Numbers ids in order of arrival, in one flat open-addressed table. A Map would do, but it stops at 2^24
 * entries, and its cache misses make it slower on large inputs, even with long random ids.
 */
export class Ids {
  readonly #ids: string[] = [];
  /** Pairs of an id's hash and its index plus one, so that a zero marks a free slot. */
  #slots = new Int32Array(16);
  /** `add` and `renew` nearly always follow `indexOf` on the same id. */
  #lastId = "";
  #lastHash = hashOf("");

  get count(): number {
    return this.#ids.length;
  }

  at(index: number): string {
    return this.#ids[index];
  }

  /** -1 if the id is new. */
  indexOf(id: string): number {
    this.#lastId = id;
    this.#lastHash = hashOf(id);
    return this.#slots[this.#slotOf(id, this.#lastHash) + 1] - 1;
  }

  /** The id must be new. Returns its index. */
  add(id: string): number {
    if (this.#ids.length * 3 >= this.#slots.length) this.#grow();
    const count = this.#ids.push(id);
    this.#store(this.#hashAgain(id), count);
    return count - 1;
  }

  /** Gives the id the next index, whether or not it has one. `at` still knows it by the old one. */
  renew(id: string): number {
    const slot = this.#slotOf(id, this.#hashAgain(id));
    if (this.#slots[slot + 1] === 0) return this.add(id);
    this.#slots[slot + 1] = this.#ids.push(id);
    return this.#ids.length - 1;
  }

  #hashAgain(id: string): number {
    return id === this.#lastId ? this.#lastHash : hashOf(id);
  }

  /** The id's slot, or the free one that it would take. */
  #slotOf(id: string, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== hash || this.#ids[slots[slot + 1] - 1] !== id)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  #store(hash: number, entry: number): void {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = entry;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(old.length * 2);
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot + 1] !== 0) this.#store(old[slot], old[slot + 1]);
    }
  }
}
