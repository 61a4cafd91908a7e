import { against, atMost, inOwnProcess } from "./measure.js";

const race = inOwnProcess("fleet-race.js");

export function* fleet() {
  const what = "A fleet, 1 million arrivals on 1,000 machines";
  const { time, memory } = race("equal", 1e6, 1000, 5);
  yield against(`${what}: time`, time, "ms", 3);
  yield against(`${what}: memory`, memory, "MB", 2);
  yield against("The same with weights, tiers and departures", race("mixed", 1e6, 1000, 3).time, "ms", 6);
}

/** A logarithm more is a third for the machines and a fifth for the jobs. The rest of the target is for caches. */
export function* fleetGrowth() {
  const perEvent = (jobs, machines) => race("equal", jobs, machines, 3).time.map((time) => time / jobs);
  const base = perEvent(2e5, 200);
  for (const [what, grown] of [
    ["jobs", perEvent(2e6, 200)],
    ["jobs and machines", perEvent(2e6, 2000)],
  ]) {
    const detail = `${(1000 * grown[0]).toFixed(1)} µs; greedy's grows ${(grown[1] / base[1]).toFixed(1)} times`;
    yield atMost(`A fleet's time for an event, with ten times the ${what}`, grown[0] / base[0], 2, detail);
  }
}
