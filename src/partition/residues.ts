// Real sizes are often whole minutes or disk blocks, with a few exceptions. Only the exceptions can change a
// side's remainder, so an even split may be out of reach however many items there are.
import { gcd, max, min } from "../model/fraction.js";
import type { Deadline } from "./deadline.js";

const SAMPLES = 8;
const MOST_REMAINDERS = 1 << 12;

/** A lower bound on the larger side: the least load from half the total up that has a possible remainder. */
export function boundByResidues(items: readonly bigint[], total: bigint, deadline: Deadline): bigint {
  const half = (total + 1n) / 2n;
  let bound = half;
  for (const modulus of likelyUnits(items)) {
    const remainders = new Set([0n]);
    const most = Math.min(Number(modulus), MOST_REMAINDERS);
    for (let at = 0; at < items.length && remainders.size < most; at++) {
      if (items[at] % modulus === 0n) continue;
      for (const remainder of [...remainders]) remainders.add((remainder + items[at]) % modulus);
      deadline.spend(remainders.size);
    }
    if (remainders.size >= most) continue;
    const excesses = [...remainders].map((remainder) => (remainder + modulus - (half % modulus)) % modulus);
    bound = max(bound, half + excesses.reduce(min));
  }
  return bound;
}

/** The common divisors of a few samples, each spread over the whole list. Any guess gives a sound bound. */
function likelyUnits(items: readonly bigint[]): Set<bigint> {
  const stride = Math.ceil(items.length / SAMPLES);
  const units = new Set<bigint>();
  for (let first = 0; first < Math.min(stride, SAMPLES); first++) {
    let unit = 0n;
    for (let at = first; at < items.length; at += stride) unit = gcd(unit, items[at]);
    if (unit > 1n) units.add(unit);
  }
  return units;
}
