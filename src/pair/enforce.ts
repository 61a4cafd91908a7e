import { formatAmount } from "../model/amount.js";
import { PolicyError, quote } from "../model/errors.js";
import { type Fraction, floorTimes, fraction, times } from "../model/fraction.js";
import { isMachine, type Machine, otherMachine } from "./job.js";
import type { Ledger } from "./ledger.js";
import type { Proposal } from "./policy.js";
import type { ExactJob, PlacedJob } from "./schedule.js";

/** A proposal that respects grades and budget, with its moves looked up in the ledger. */
export interface Approved {
  readonly machine: Machine;
  readonly moves: readonly PlacedJob[];
  readonly reason: string;
}

const NO_MOVES: readonly PlacedJob[] = [];

export function approve(proposal: Proposal, job: ExactJob, ledger: Ledger, migration: Fraction): Approved {
  if (typeof proposal !== "object" || proposal === null) {
    throw refusal(job, `is ${quote(proposal)}, not an object such as { machine: 1 }`);
  }
  const { machine, moves = NO_MOVES, reason = "custom" } = proposal;
  if (proposal.moves === undefined) checkSlips(proposal, job);
  if (!isMachine(machine)) throw refusal(job, `names machine ${quote(machine)}, not 1 or 2`);
  if (machine > job.grade) throw refusal(job, "puts a restricted job on machine 2");
  if (typeof reason !== "string" || reason === "") throw refusal(job, "has a reason that is not text");
  if (!Array.isArray(moves)) throw refusal(job, "has moves that are not a list");
  return {
    machine,
    moves: moves.length === 0 ? NO_MOVES : approveMoves(moves, job, ledger, migration),
    reason,
  };
}

/** Two slips that would otherwise pass for something else. */
function checkSlips(proposal: Proposal, job: ExactJob): void {
  if (proposal instanceof Promise) {
    // The refusal says all that there is to say, so a rejection must not end the process as well.
    proposal.catch(() => {});
    throw refusal(job, "is a promise, but a policy must decide at once");
  }
  for (const name in proposal) {
    if (Array.isArray(proposal[name as keyof Proposal]))
      throw refusal(job, `has a list named ${quote(name)}, not "moves"`);
  }
}

function approveMoves(
  moves: NonNullable<Proposal["moves"]>,
  job: ExactJob,
  ledger: Ledger,
  migration: Fraction,
): PlacedJob[] {
  const approved = new Map<number, PlacedJob>();
  let moved = 0n;
  for (const move of moves) {
    const id = move?.id;
    if (typeof id !== "string") throw refusal(job, `has the move ${quote(move)}, which has no id`);
    const index = ledger.ids.indexOf(id);
    if (index < 0) throw refusal(job, `moves ${quote(id)}, which is not in the schedule`);
    const placed = ledger.job(index);
    if (placed.grade === 1) throw refusal(job, `moves ${quote(id)}, which is restricted`);
    if (approved.has(index)) throw refusal(job, `moves ${quote(id)} twice`);
    if (move.to !== undefined && move.to !== otherMachine(placed.machine)) {
      throw refusal(job, `moves ${quote(id)} from machine ${placed.machine} to ${quote(move.to)}`);
    }
    approved.set(index, placed);
    moved += placed.size;
  }
  if (moved > floorTimes(migration, job.size)) {
    const budget = formatAmount(times(migration, fraction(job.size, ledger.scale)));
    throw refusal(job, `moves ${formatAmount(fraction(moved, ledger.scale))}, over its budget of ${budget}`);
  }
  return [...approved.values()];
}

function refusal(job: ExactJob, fault: string): PolicyError {
  return new PolicyError(`the policy's decision for job ${quote(job.id)} ${fault}.`);
}
