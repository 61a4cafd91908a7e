// The last step of every event, whether a search has just drafted its moves or a log recorded them.
import { InputError, quote } from "../../model/errors.js";
import type { FleetMove } from "../../model/fleet.js";
import type { Fraction } from "../../model/fraction.js";
import { FULL } from "../../model/levels.js";
import type { FleetChange } from "../job.js";
import { asDrafted, findOrder, type Order, walk } from "../state/order.js";
import type { Move } from "../state/sequence.js";
import type { State } from "../state/state.js";
import { faultInOrder, faultOf } from "./faults.js";

/** A drain is outside the credit, and a rebalance outside the ceiling too. */
type Regime = "event" | "drain" | "rebalance";

/** Drafts moves that were decided elsewhere. */
function draftMoves(state: State, moves: readonly FleetMove[]): Move[] {
  const { ledger, draft } = state;
  return moves.map((move) => {
    const job = state.jobNamed(move.id);
    const [from, to] = [state.machineNamed(move.from), state.machineNamed(move.to)];
    if (ledger.machineOf(job) !== from || ledger.homeOf(job) !== from || to === from) {
      throw new InputError(
        `job ${quote(move.id)} cannot move from ${quote(move.from)} to ${quote(move.to)}.`,
      );
    }
    draft.move(job, to);
    return { job, from, to };
  });
}

/** No optional move may leave its receiver above this level. */
export function levelLimitIn(state: State, regime: Regime): Fraction | undefined {
  if (regime === "event" || (regime === "drain" && !state.ledger.rules?.binds)) return state.hardLimit;
  return state.hasCapacities ? FULL : undefined;
}

interface Review extends Order {
  /** The size of the optional moves. */
  readonly cost: bigint;
}

/** Checks the draft against every rule, with its moves in the order listed or else in one that it finds. */
export function review(state: State, regime: Regime, listed?: readonly Move[]): Review {
  const { ledger, draft, account } = state;
  const steps = draft.steps();
  const order = listed ? walk(draft, steps, listed) : findOrder(draft, steps);
  if (!order) return { moves: [], required: new Set(), cost: 0n, fault: "the moves have no safe order." };
  const { moves, required } = order;
  const optional = moves.filter(({ job }) => !required.has(job));
  const cost = ledger.sizeOf(optional.map(({ job }) => job));
  // While rules bind, the walk has checked each step, and only the optional ones are held to the level.
  const held = ledger.rules?.binds ? optional : steps;
  const isOverdrawn = regime === "event" && optional.length > 0 && account.credit - cost < state.reserve;
  const fault =
    order.fault ??
    (held.length > 0 ? faultOf(ledger, held, levelLimitIn(state, regime)) : undefined) ??
    (state.hasCapacities && moves.length > 0 ? faultInOrder(ledger, steps, moves) : undefined) ??
    (isOverdrawn ? "the moves overdraw the credit." : undefined);
  return { moves, required, cost, fault };
}

/** Enforces the rules on the draft, given with its reason, or on moves decided elsewhere. Then it stands. */
export function conclude(state: State, regime: Regime, decided: string | FleetChange): FleetChange {
  const { ledger, draft, account } = state;
  const isDrafted = typeof decided === "string";
  const reason = isDrafted ? decided : decided.reason;
  // Repairs were each checked as they were drafted, so they keep that order.
  const listed = isDrafted
    ? reason === "repair" && asDrafted(draft, draft.steps())
    : draftMoves(state, decided.moves);
  if (draft.mark === 0 && regime === "event") {
    state.number++;
    return { moves: [], reason };
  }
  const { moves, required, cost, fault } = review(state, regime, listed || undefined);
  if (fault) {
    draft.undo(0);
    throw isDrafted
      ? new Error(`tierfit refused its own plan, which is a bug: ${fault}`)
      : new InputError(fault);
  }
  if (moves.length > 0) {
    if (regime === "event") account.charge(cost);
    for (const { job } of moves) account.moved += ledger.sizes.at(job);
    account.moveCount += moves.length;
  }
  draft.commit();
  if (regime !== "event" || required.size > 0) account.raiseTo(state.reserve);
  state.number++;
  const toMove = ({ job, from, to }: Move): FleetMove => ({
    id: ledger.ids.at(job),
    from: from.name,
    to: to.name,
  });
  return { moves: moves.map(toMove), reason };
}
