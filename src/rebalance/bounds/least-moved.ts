// The least size that any plan moves, if it makes the same repairs and leaves each resource no higher.
import { type Fraction, floorTimes, max, min } from "../../model/fraction.js";
import type { Placement } from "../placement.js";
import { NOWHERE, type Problem } from "../problem/problem.js";
import type { Resource } from "../problem/resources.js";
import { countByZone, leastZones, mostInZone } from "../rules/zone.js";

/**
 * A job that may not use its machine must move. Of the others, each machine must lose its surplus copies, and also
 * its excess in each resource. Apart from that, each set that fails the zone rules must move some copies.
 */
export function leastMoved(
  end: Placement,
  levels: readonly Fraction[],
  stranded: ReadonlySet<number>,
): bigint {
  const { problem } = end;
  const { homes, resources } = problem;
  const sizes = resources[0].amounts;
  const sizeOf = (jobs: readonly number[]): bigint => jobs.reduce((sum, job) => sum + sizes.at(job), 0n);
  const stays = new Uint8Array(homes.length);
  let forced = 0n;
  for (let job = 0; job < homes.length; job++) {
    if (homes[job] === NOWHERE) continue;
    stays[job] = end.poolOf(job).has[homes[job]];
    if (!stays[job] && end.places[job] !== homes[job]) forced += sizes.at(job);
  }
  const byMachine = problem.machines.map(() => 0n);
  let bySet = 0n;
  for (let job = 0; job < problem.setOf.length; job++) {
    const copies = end.copiesOf(job);
    // A set that needed no move, or did not get all that it needed, asks for none.
    if (copies[0] !== job || copies.every((copy) => end.places[copy] === homes[copy])) continue;
    if (copies.some((copy) => stranded.has(copy))) continue;
    const rising = copies.filter((copy) => stays[copy]).sort((a, b) => Number(sizes.at(a) - sizes.at(b)));
    const last = new Map(rising.map((copy) => [homes[copy], copy]));
    const surplus = rising.filter((copy) => last.get(homes[copy]) !== copy);
    for (const copy of surplus) byMachine[homes[copy]] += sizes.at(copy);
    const crowded = rising.length === copies.length ? rising.slice(0, zoneRepairs(end, job)) : [];
    bySet += max(sizeOf(surplus), sizeOf(crowded));
  }
  for (const [at, level] of levels.entries()) {
    for (const [machine, least] of leastToReach(problem, resources[at], level, stays).entries()) {
      byMachine[machine] = max(byMachine[machine], least);
    }
  }
  return (
    forced +
    max(
      bySet,
      byMachine.reduce((sum, least) => sum + least),
    )
  );
}

/** A move takes at most one copy from a crowded zone, and adds at most one zone. Either rule kept is enough. */
function zoneRepairs(view: Placement, job: number): number {
  if (view.zonesFor(job) === 0) return 0;
  const counts = countByZone(view.homesOf(view.copiesOf(job)));
  const surplus = counts.reduce((sum, count) => sum + Math.max(0, count - mostInZone(view, job)), 0);
  return Math.max(0, Math.min(surplus, leastZones(view, job) - counts.length));
}

/** Each machine must lose the jobs that are too large for it, and then its excess, at the best rate it can. */
function leastToReach(
  { homes, pins, resources }: Problem,
  resource: Resource,
  level: Fraction,
  stays: Uint8Array,
): bigint[] {
  const { amounts, weights } = resource;
  const sizes = resources[0].amounts;
  const rooms = weights.map((weight) => floorTimes(level, weight));
  for (let job = 0; job < homes.length; job++)
    if (stays[job] && pins[job]) rooms[homes[job]] -= amounts.at(job);
  const tallies = rooms.map((room) => ({ excess: -room, tooLarge: 0n, cheapest: -1n, jobs: [] as number[] }));
  for (let job = 0; job < homes.length; job++) {
    if (!stays[job] || pins[job]) continue;
    const [tally, amount, size] = [tallies[homes[job]], amounts.at(job), sizes.at(job)];
    if (amount > rooms[homes[job]]) tally.tooLarge += size;
    else if (amount > 0n) {
      tally.excess += amount;
      if (tally.cheapest < 0n || size < tally.cheapest) tally.cheapest = size;
      if (amounts !== sizes) tally.jobs.push(job);
    }
  }

  function cheapestCut(jobs: number[], excess: bigint): bigint {
    let cost = 0n;
    for (const job of jobs.sort((a, b) =>
      Number(sizes.at(a) * amounts.at(b) - sizes.at(b) * amounts.at(a)),
    )) {
      const taken = min(excess, amounts.at(job));
      cost += (sizes.at(job) * taken) / amounts.at(job);
      excess -= taken;
    }
    return cost;
  }

  return tallies.map(({ excess, tooLarge, cheapest, jobs }, machine) => {
    // A machine of weight 0 has no level.
    if (weights[machine] === 0n) return 0n;
    return (
      tooLarge + (excess > 0n ? max(cheapest, amounts === sizes ? excess : cheapestCut(jobs, excess)) : 0n)
    );
  });
}
