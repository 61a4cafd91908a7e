// Jobs that arrive. With a recorded decision, it is checked and applied rather than made.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob } from "../../model/fleet.js";
import type { Fraction } from "../../model/fraction.js";
import { idOf } from "../../model/ids.js";
import { parseGrade, parsePinned } from "../../model/layout.js";
import { type FleetChange, type FleetDecision, type GroupDecision, NoRoomError } from "../job.js";
import { type ParsedRules, parseJobRules } from "../job-rules.js";
import { isOpen } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";
import { conclude, review } from "./enforce.js";
import { improve, isPlainlyLevel } from "./level.js";
import { place } from "./place.js";
import { choose, placeByRules } from "./place-by-rules.js";
import { noRoom } from "./refusal.js";

/** In how many orders to try the jobs of a group. */
const ORDERS = 8;

interface Arrival {
  readonly id: string;
  readonly grade: number;
  readonly pinned: boolean;
  readonly amount: Fraction;
  readonly rules: ParsedRules | undefined;
}

export function add(state: State, given: FleetJob, recorded?: FleetDecision): FleetDecision {
  const arrival = parseArrival(state, given);
  const machine = addPlainly(state, arrival, recorded);
  if (machine) return { machine: machine.name, moves: [], reason: "place" };
  const decided = recorded && {
    machines: [recorded.machine],
    moves: recorded.moves,
    reason: recorded.reason,
  };
  const work = (): GroupDecision => arrive(state, [arrival], decided);
  const { machines, moves, reason } = arrival.rules ? state.usingRules(work) : work();
  return { machine: machines[0], moves, reason };
}

export function addAll(state: State, given: readonly FleetJob[], recorded?: GroupDecision): GroupDecision {
  const arrivals = given.map((job) => parseArrival(state, job));
  if (arrivals.length === 0) throw new InputError("addAll needs at least one job.");
  const ids = new Set<string>();
  for (const { id } of arrivals) {
    if (ids.has(id)) throw new InputError(`id ${quote(id)} is given twice.`);
    ids.add(id);
  }
  return state.usingRules(() => arrive(state, arrivals, recorded));
}

function parseArrival(state: State, given: FleetJob): Arrival {
  const id = idOf(given);
  const grade = parseGrade(given, state.start);
  const pinned = parsePinned(given);
  const amount = parseAmount(given.size, "size");
  const rules = parseJobRules(given);
  if (state.ledger.find(id) >= 0) throw new InputError(`id ${quote(id)} is already in the fleet.`);
  return { id, grade, pinned, amount, rules };
}

/** The usual arrival, which needs no draft: any job without a rule may join an open machine. */
function addPlainly(state: State, arrival: Arrival, recorded?: FleetDecision): Machine | undefined {
  const { ledger } = state;
  const { id, grade, pinned, amount } = arrival;
  if (arrival.rules || ledger.rules?.binds || recorded?.moves.length || !ledger.isWhole(amount))
    return undefined;
  const size = ledger.scaled(amount);
  const to = recorded ? state.machineNamed(recorded.machine) : lowestIfLevel(state, size, grade);
  if (!to || to.tier > grade || !isOpen(ledger, to)) return undefined;
  if (ledger.hasCapacities && to.load + size > to.weight) return undefined;
  state.checkNew(undefined);
  ledger.hold(id, size, grade, to, pinned);
  state.account.added += size;
  state.number++;
  return to;
}

/** Where a job leaves the lowest level, if the fleet is then plainly within its tolerance. */
function lowestIfLevel(state: State, size: bigint, grade: number): Machine | undefined {
  const { roster } = state.ledger;
  const rough = roster.round(size);
  const to = rough > 0 ? roster.lowestWith(rough, grade) : undefined;
  return to && isPlainlyLevel(state, to.level + rough / to.roughWeight) ? to : undefined;
}

function arrive(
  state: State,
  arrivals: readonly Arrival[],
  recorded: GroupDecision | undefined,
): GroupDecision {
  const { ledger, draft, account } = state;
  const { scale } = ledger;
  const jobs: number[] = [];
  let added: bigint | undefined;
  let change: FleetChange;
  try {
    for (const { amount } of arrivals) state.scaled(amount);
    added = account.added;
    for (const { id, amount, grade, rules } of arrivals) {
      state.checkNew(rules);
      jobs.push(ledger.enter(id, ledger.scaled(amount), grade, rules));
    }
    draft.arrivals = jobs;
    change = recorded ? follow(state, jobs, recorded) : decide(state, jobs);
  } catch (error) {
    draft.undo(0);
    for (const job of jobs) ledger.remove(job);
    account.added = added ?? account.added;
    state.restoreScale(scale);
    throw error;
  } finally {
    draft.arrivals = [];
  }
  for (let at = 0; at < jobs.length; at++) if (arrivals[at].pinned) ledger.setPinned(jobs[at], true);
  const machines = jobs.map((job) => (ledger.machineOf(job) as Machine).name);
  return { machines, moves: change.moves, reason: change.reason };
}

function decide(state: State, jobs: readonly number[]): FleetChange {
  const { ledger, draft } = state;
  if (jobs.length === 1 && addByRules(state, jobs[0])) return { moves: [], reason: "place" };
  const reason = placeEach(state, ledger.hardestFirst([...jobs]));
  if (reason !== "place") return conclude(state, "event", draft.count === 0 ? "place" : reason);
  const touched = jobs.map((job) => ledger.machineOf(job) as Machine);
  return conclude(state, "event", improve(state, touched) ?? "place");
}

/** The usual arrival while rules bind, which leaves the fleet level and nothing to mend. It needs no draft. */
function addByRules(state: State, job: number): boolean {
  const { ledger } = state;
  const { roster, rules } = ledger;
  if (!rules?.binds || rules.violations.count + rules.overLimit.length > 0 || !isPlainlyLevel(state))
    return false;
  const size = ledger.sizes.at(job);
  const to = choose(state, rules, job);
  if (!to || !isPlainlyLevel(state, to.level + roster.round(size) / to.roughWeight)) return false;
  ledger.put(job, to);
  ledger.settle(job);
  state.account.added += size;
  state.number++;
  return true;
}

/** Drafts the jobs in turn. One that finds no room may have lost it to an earlier one, so it then goes first. */
function placeEach(state: State, jobs: number[]): string {
  const { ledger, draft, account } = state;
  const { rules } = ledger;
  const { added } = account;
  for (let order = 1; ; order++) {
    let reason = "place";
    let at = 0;
    try {
      for (; at < jobs.length; at++) {
        // Earned only now, so that no earlier job can spend what this one needs for the reserve.
        account.added += ledger.sizes.at(jobs[at]);
        const own = rules?.binds
          ? placeByRules(state, rules, jobs[at], "event")
          : place(state, jobs[at], withinCredit(state));
        if (own !== "place") reason = own;
      }
      at--;
      if (reason === "place" || at === 0 || !review(state, "event").fault) return reason;
      throw noRoom(ledger, jobs[at], "the moves that make room for the others leave none for it", false);
    } catch (error) {
      if (!(error instanceof NoRoomError) || error.proven || at === 0 || order === ORDERS) throw error;
      draft.undo(0);
      account.added = added;
      jobs.unshift(...jobs.splice(at, 1));
    }
  }
}

function follow(state: State, jobs: readonly number[], recorded: GroupDecision): FleetChange {
  const machines = recorded.machines.map((name) => state.machineNamed(name));
  state.account.added += state.ledger.sizeOf(jobs);
  for (const [at, job] of jobs.entries()) state.draft.move(job, machines[at]);
  return conclude(state, "event", recorded);
}
