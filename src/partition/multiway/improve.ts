// Two local searches, both made of exchanges between two machines.
import type { Deadline } from "../deadline.js";
import { costOf, MOST_REACH, type Packing } from "./packing.js";

/** Levels nearer to each other than this share may differ by rounding alone. */
const NOISE = 1e-14;

/**
 * Evens out each machine with a lower one, from the highest down, until none improves. With a `goal`, only the highest
 * machine matters, and only until it is that low.
 */
export function level(packing: Packing, deadline: Deadline, goal?: number): void {
  const { loads, members } = packing;
  const { weights, step } = packing.sketch;
  const order = [...weights.keys()].sort((a, b) => packing.level(b) - packing.level(a));
  const fullest = members.reduce((most, jobs) => Math.max(most, jobs.length), 0);

  function evenOut(high: number, low: number, reach: number): boolean {
    deadline.spend(2);
    if ((loads[low] + step) / weights[low] >= packing.level(high)) return false;
    const even = (loads[high] * weights[low] - loads[low] * weights[high]) / (weights[high] + weights[low]);
    const wish = { least: even, most: even, shortPrice: 1 / weights[high], overPrice: 1 / weights[low] };
    return packing.exchange(high, low, wish, costOf(wish, 0) - NOISE * packing.level(high), reach, deadline);
  }

  function insert(machine: number): void {
    let at = 0;
    for (let end = order.length; at < end; ) {
      const middle = (at + end) >> 1;
      if (packing.level(order[middle]) > packing.level(machine)) at = middle + 1;
      else end = middle;
    }
    order.splice(at, 0, machine);
    deadline.spend(16 + (order.length >> 4));
  }

  for (let reach = 8; ; ) {
    let hasImproved = false;
    for (let rank = 0; rank < (goal === undefined ? order.length : 1); ) {
      if (goal !== undefined && packing.level(order[0]) <= goal * (1 + NOISE)) return;
      let partner = order.length - 1;
      while (partner > rank && !evenOut(order[rank], order[partner], reach)) partner--;
      if (partner === rank) {
        rank++;
        continue;
      }
      hasImproved = true;
      [...order.splice(partner, 1), ...order.splice(rank, 1)].forEach(insert);
    }
    if (hasImproved) continue;
    if (reach >= Math.min(MOST_REACH, 2 * fullest)) return;
    reach += 4;
  }
}

/**
 * Looks for a placement whose every level is below `ceiling`, and returns only when it has one. It makes any
 * exchange that adds no overflow, mostly between machines that have none, so it can wander where `level` is stuck.
 */
export function squeeze(packing: Packing, ceiling: number, deadline: Deadline): void {
  const { loads } = packing;
  const { weights, bases, step } = packing.sketch;
  const limits = bases.map(
    (base, machine) => base + step * Math.floor((ceiling * weights[machine] * (1 - NOISE) - base) / step),
  );
  const overflowing = [...limits.keys()].filter((machine) => loads[machine] > limits[machine]);
  const pick = (count: number): number => Math.floor(packing.random() * count);
  deadline.spend(8 * limits.length);

  while (overflowing.length > 0) {
    const from = pick(5) === 0 ? overflowing[pick(overflowing.length)] : pick(limits.length);
    const to = (from + 1 + pick(limits.length - 1)) % limits.length;
    const wish = {
      least: loads[from] - limits[from],
      most: limits[to] - loads[to],
      shortPrice: 1,
      overPrice: 1,
    };
    // Each doubling of an exchange's work is half as likely.
    const reach = wish.least > 0 ? Math.min(MOST_REACH, 8 + 2 * Math.clz32(pick(2 ** 32))) : 6;
    packing.exchange(from, to, wish, costOf(wish, 0) * (1 + NOISE) + Number.MIN_VALUE, reach, deadline);
    for (const machine of [from, to]) {
      const at = overflowing.indexOf(machine);
      if (at < 0 && loads[machine] > limits[machine]) overflowing.push(machine);
      if (at >= 0 && loads[machine] <= limits[machine]) overflowing.splice(at, 1);
    }
  }
}
