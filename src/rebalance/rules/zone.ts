// With c copies and z zones, a zone takes at most ceil(c / z), as OpenSearch enforces, and the copies stay in at
// least min(c, z) zones, as Kafka promises. Every move keeps both. Only a set that fails both needs repair.
import { counted } from "../../model/count.js";
import type { Machine, Rule, View } from "./rule.js";

export function mostInZone(view: View, job: number): number {
  const even = Math.ceil(view.copiesOf(job).length / view.zonesFor(job));
  return Math.min(even, view.maxPerZone?.(job) ?? even);
}

export function leastZones(view: View, job: number): number {
  return Math.min(view.copiesOf(job).length, view.zonesFor(job));
}

function othersIn(view: View, job: number, { zone }: Machine): number {
  let count = 0;
  for (const copy of view.copiesOf(job)) if (copy !== job && view.machineOf(copy)?.zone === zone) count++;
  return count;
}

const isFull = (view: View, job: number, machine: Machine): boolean =>
  othersIn(view, job, machine) >= mostInZone(view, job);

/** Whether the copies would be in too few zones with the job on this machine, which adds none. */
function leavesTooFew(view: View, job: number, machine: Machine): boolean {
  if (othersIn(view, job, machine) === 0) return false;
  const zones = new Set<string | undefined>();
  for (const copy of view.copiesOf(job)) if (copy !== job) zones.add(view.machineOf(copy)?.zone);
  zones.delete(undefined);
  return zones.size < leastZones(view, job);
}

export const zone: Rule = {
  name: "zone",
  forbids(view, job, to) {
    const from = view.machineOf(job);
    if (view.zonesFor(job) === 0 || from?.zone === to.zone) return false;
    if (isFull(view, job, to)) return true;
    return from !== undefined && othersIn(view, job, from) === 0 && leavesTooFew(view, job, to);
  },
  isBroken: (view, job, on) => view.zonesFor(job) > 0 && isFull(view, job, on) && leavesTooFew(view, job, on),
  discourages: (view, job, to) => view.zonesFor(job) > 0 && leavesTooFew(view, job, to),
  describe: (view, job, machine) => ({
    text: isFull(view, job, machine)
      ? "is in a zone that has its share of the copies"
      : `would leave the copies in fewer than ${counted(leastZones(view, job), "zone")}`,
  }),
};

/** How many of these machines each of their zones has. A machine may be listed several times. */
export function countByZone(machines: readonly Machine[]): number[] {
  const counts = new Map<string | undefined, number>();
  for (const { zone } of machines) counts.set(zone, 1 + (counts.get(zone) ?? 0));
  return [...counts.values()];
}
