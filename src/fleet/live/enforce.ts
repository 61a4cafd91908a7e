// The rules that every decision must keep, whether a search has just drafted it or a log recorded it.
import { InputError, quote } from "../../model/errors.js";
import type { FleetMove } from "../job.js";
import type { Step } from "../search/draft.js";
import type { Move } from "../search/sequence.js";
import type { Host } from "../state/host.js";
import { FULL } from "../state/levels.js";
import type { State } from "../state/state.js";

/** A drain is outside the credit, and a rebalance outside the ceiling too. */
export type Regime = "event" | "drain" | "rebalance";

/** Drafts moves that were decided elsewhere. */
export function draftMoves(state: State, moves: readonly FleetMove[]): Move[] {
  const { ledger, draft } = state;
  return moves.map((move) => {
    const job = state.jobNamed(move.id);
    const [from, to] = [state.hostNamed(move.from), state.hostNamed(move.to)];
    if (ledger.hostOf(job) !== from || ledger.homeOf(job) !== from || to === from) {
      throw new InputError(
        `job ${quote(move.id)} cannot move from ${quote(move.from)} to ${quote(move.to)}.`,
      );
    }
    draft.move(job, to);
    return { job, from, to };
  });
}

/** What is wrong with the draft, if anything. `moves` are those of its `steps` that have a home, in their order. */
export function faultOf(
  state: State,
  steps: readonly Step[],
  moves: readonly Move[],
  regime: Regime,
): string | undefined {
  const { ledger, hasCapacities } = state;
  const limit = regime !== "rebalance" ? state.hardLimit : hasCapacities ? FULL : undefined;
  for (const { job, from, to } of steps) {
    const fault =
      (from && ledger.isPinned(job) && "is pinned") ||
      ((to.tier > ledger.gradeOf(job) || to.isDraining) && "may not use it") ||
      (limit && !to.isWithin(limit) && "takes it above the ceiling or its capacity");
    if (fault) return `job ${quote(ledger.ids.at(job))} is given to ${quote(to.name)}, but ${fault}.`;
  }
  if (moves.length === 0) return undefined;
  if (regime === "event" && state.spare < 0n) return "the moves overdraw the credit.";
  return hasCapacities ? faultInOrder(state, steps, moves) : undefined;
}

/** Goes back through the moves from the loads that they end with. */
function faultInOrder({ ledger }: State, steps: readonly Step[], moves: readonly Move[]): string | undefined {
  const loads = new Map<Host, bigint>();
  const change = (host: Host, size: bigint): unknown =>
    loads.set(host, (loads.get(host) ?? host.load) + size);
  for (const { job, from, to } of steps) if (!from) change(to, -ledger.sizes.at(job));
  for (const { job, from, to } of moves.toReversed()) {
    if ((loads.get(to) ?? to.load) > to.weight) {
      return `in this order, job ${quote(ledger.ids.at(job))} takes ${quote(to.name)} over its capacity.`;
    }
    change(to, -ledger.sizes.at(job));
    change(from, ledger.sizes.at(job));
  }
  return undefined;
}
