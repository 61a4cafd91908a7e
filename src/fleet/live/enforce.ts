// The last step of every event, whether a search has just drafted its moves or a log recorded them.
import { InputError, quote } from "../../model/errors.js";
import type { FleetMove } from "../../model/fleet.js";
import { FULL } from "../../model/levels.js";
import type { FleetChange } from "../job.js";
import { faultOf } from "../search/faults.js";
import { isOpen } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import { type Move, sequence } from "../state/sequence.js";
import type { State } from "../state/state.js";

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

/** The usual arrival, which needs no draft: any job may join an open machine. False if this is not such a case. */
export function joinIfOpen(state: State, job: number, machine: Machine): boolean {
  const { ledger } = state;
  if (machine.tier > ledger.gradeOf(job) || !isOpen(ledger, machine)) return false;
  if (state.hasCapacities && machine.load + ledger.sizes.at(job) > machine.weight) return false;
  ledger.put(job, machine);
  ledger.settle(job);
  state.number++;
  return true;
}

/** Enforces the rules on the draft, given with its reason, or on moves decided elsewhere. Then it stands. */
export function conclude(state: State, regime: Regime, decided: string | FleetChange): FleetChange {
  const { ledger, draft, account } = state;
  const isDrafted = typeof decided === "string";
  const listed = isDrafted ? undefined : draftMoves(state, decided.moves);
  const reason = isDrafted ? decided : decided.reason;
  if (draft.mark === 0 && regime === "event") {
    state.number++;
    return { moves: [], reason };
  }
  const steps = draft.steps();
  const moves = listed ?? sequence(ledger, steps, state.hasCapacities);
  const limit = regime !== "rebalance" ? state.hardLimit : state.hasCapacities ? FULL : undefined;
  const isOverdrawn = regime === "event" && draft.count > 0 && state.spare < 0n;
  const fault = !moves
    ? "the moves have no safe order."
    : (faultOf(ledger, steps, moves, limit, state.hasCapacities) ??
      (isOverdrawn ? "the moves overdraw the credit." : undefined));
  if (fault || !moves) {
    draft.undo(0);
    throw isDrafted
      ? new Error(`tierfit refused its own plan, which is a bug: ${fault}`)
      : new InputError(fault);
  }
  if (moves.length > 0) {
    if (regime === "event") account.charge(draft.moved);
    for (const { job } of moves) account.moved += ledger.sizes.at(job);
    account.moveCount += moves.length;
  }
  draft.commit();
  if (regime !== "event") account.raiseTo(state.reserve);
  state.number++;
  const toMove = ({ job, from, to }: Move): FleetMove => ({
    id: ledger.ids.at(job),
    from: from.name,
    to: to.name,
  });
  return { moves: moves.map(toMove), reason };
}
