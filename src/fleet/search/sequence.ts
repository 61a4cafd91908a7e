import type { Host } from "../state/host.js";
import type { Ledger } from "../state/ledger.js";
import type { Draft, Step } from "./draft.js";

export interface Move extends Step {
  readonly from: Host;
}

/** A machine while the moves are carried out. */
interface Dock {
  room: bigint;
  readonly arriving: Set<Move>;
  leaving: number;
}

/**
 * The moves among the steps, in an order where each machine loses before it gains if it can. In a cycle one
 * machine must gain first, and with capacities it needs the room. Undefined if no such order is found.
 */
export function sequence(ledger: Ledger, steps: readonly Step[], hasCapacities: boolean): Move[] | undefined {
  const docks = new Map<Host, Dock>();
  function dockOf(host: Host): Dock {
    const dock = docks.get(host) ?? { room: host.weight - host.load, arriving: new Set(), leaving: 0 };
    docks.set(host, dock);
    return dock;
  }
  let waiting = steps.filter((step): step is Move => step.from !== undefined);
  for (const { job, to } of steps) dockOf(to).room += ledger.sizes.at(job);
  for (const move of waiting) {
    dockOf(move.to).arriving.add(move);
    dockOf(move.from).room -= ledger.sizes.at(move.job);
    dockOf(move.from).leaving++;
  }

  const ordered: Move[] = [];
  const ready = [...docks.values()].filter(({ leaving }) => leaving === 0).reverse();
  function carryOut(move: Move): void {
    const [from, to] = [dockOf(move.from), dockOf(move.to)];
    ordered.push(move);
    to.arriving.delete(move);
    to.room -= ledger.sizes.at(move.job);
    from.room += ledger.sizes.at(move.job);
    if (--from.leaving === 0) ready.push(from);
  }
  function fillReady(): void {
    for (let dock = ready.pop(); dock; dock = ready.pop()) for (const move of dock.arriving) carryOut(move);
  }

  fillReady();
  const isWaiting = (move: Move): boolean => dockOf(move.to).arriving.has(move);
  for (waiting = waiting.filter(isWaiting); waiting.length > 0; waiting = waiting.filter(isWaiting)) {
    const before = ordered.length;
    for (const move of waiting) {
      // Room is not spent on a move that makes way for nothing.
      if (!isWaiting(move) || dockOf(move.from).arriving.size === 0) continue;
      if (hasCapacities && ledger.sizes.at(move.job) > dockOf(move.to).room) continue;
      carryOut(move);
      fillReady();
    }
    if (ordered.length === before) return undefined;
  }
  return ordered;
}

/** Whether each machine that has gained since the mark has room in any order. That saves looking for one. */
export function isPlainlySafe(draft: Draft, mark: number): boolean {
  return [...new Set(draft.since(mark).map(([, to]) => to))].every(
    ({ absent, load, weight }) => load + draft.ledger.sizeOf(absent) <= weight,
  );
}
