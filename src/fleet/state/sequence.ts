import type { Step } from "./draft.js";
import type { Ledger } from "./ledger.js";
import type { Machine } from "./machine.js";

export interface Move extends Step {
  readonly from: Machine;
}

/** A machine while the moves are carried out. */
interface Traffic {
  room: bigint;
  readonly arriving: Set<Move>;
  leaving: number;
}

/**
 * The moves among the steps, in an order where each machine loses before it gains if it can. In a cycle one
 * machine must gain first, and with capacities it needs the room. Undefined if no such order is found.
 */
export function sequence(ledger: Ledger, steps: readonly Step[]): Move[] | undefined {
  const traffics = new Map<Machine, Traffic>();
  function trafficOn(machine: Machine): Traffic {
    const traffic = traffics.get(machine) ?? {
      room: machine.weight - machine.load,
      arriving: new Set(),
      leaving: 0,
    };
    traffics.set(machine, traffic);
    return traffic;
  }
  let waiting = steps.filter((step): step is Move => step.from !== undefined);
  for (const { job, to } of steps) trafficOn(to).room += ledger.sizes.at(job);
  for (const move of waiting) {
    trafficOn(move.to).arriving.add(move);
    trafficOn(move.from).room -= ledger.sizes.at(move.job);
    trafficOn(move.from).leaving++;
  }

  const ordered: Move[] = [];
  const ready = [...traffics.values()].filter(({ leaving }) => leaving === 0).reverse();
  function carryOut(move: Move): void {
    const [from, to] = [trafficOn(move.from), trafficOn(move.to)];
    ordered.push(move);
    to.arriving.delete(move);
    to.room -= ledger.sizes.at(move.job);
    from.room += ledger.sizes.at(move.job);
    if (--from.leaving === 0) ready.push(from);
  }
  function fillReady(): void {
    for (let traffic = ready.pop(); traffic; traffic = ready.pop())
      for (const move of traffic.arriving) carryOut(move);
  }

  fillReady();
  const isWaiting = (move: Move): boolean => trafficOn(move.to).arriving.has(move);
  for (waiting = waiting.filter(isWaiting); waiting.length > 0; waiting = waiting.filter(isWaiting)) {
    const before = ordered.length;
    for (const move of waiting) {
      // Room is not spent on a move that makes way for nothing.
      if (!isWaiting(move) || trafficOn(move.from).arriving.size === 0) continue;
      if (ledger.hasCapacities && ledger.sizes.at(move.job) > trafficOn(move.to).room) continue;
      carryOut(move);
      fillReady();
    }
    if (ordered.length === before) return undefined;
  }
  return ordered;
}
