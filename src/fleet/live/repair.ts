// Mends what facts have broken: a job that may not stay where it is, and a machine that is over a limit in `has`.
import { type Fraction, minus, toNumber } from "../../model/fraction.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import { isDiscouraged, isRequired } from "../../rebalance/rules/rules.js";
import { JobsBySize } from "../search/jobs-by-size.js";
import type { Allowance } from "../search/search.js";
import type { Ledger } from "../state/ledger.js";
import { ceiling } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import type { RuleView } from "../state/rule-view.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";

/** How many jobs may prove stuck before an event stops trying. The next event begins with others. */
const FAILURES = 8;
/** The same, after a change to the machines, which may have freed any of them. */
const FAILURES_IN_SWEEP = 1000;

/** Drafts one move for each job that breaks a rule and has somewhere to go. True if there is any. */
export function repair(state: State, rules: RuleView, isSweep: boolean): boolean {
  const { ledger, draft } = state;
  const { jobs } = rules.violations;
  if (jobs.length === 0) return false;
  const { mark, arrivals } = draft;
  // What was promised to an arrival has to outlast these moves.
  const limit = ceiling(ledger);
  const chosen = new Set(arrivals.map((job) => ledger.machineOf(job)));
  const beside = new Set(arrivals.flatMap((job) => rules.copiesOf(job)));
  for (
    let at = 0, failures = 0;
    at < jobs.length && failures < (isSweep ? FAILURES_IN_SWEEP : FAILURES);
    at++
  ) {
    const job = jobs[(state.number * FAILURES + at) % jobs.length];
    const mends = (to: Machine): boolean =>
      isRequired(rules, job, to) &&
      rules.allows(job, to) &&
      (!chosen.has(to) || to.isWithin(limit, ledger.sizes.at(job)));
    const to = ledger.isPinned(job) || beside.has(job) ? undefined : bestFor(ledger, rules, job, mends);
    if (to) draft.move(job, to);
    else failures++;
  }
  return draft.mark > mark;
}

/** Of the machines that are accepted, the lowest that no rule discourages, or else the lowest. */
export function bestFor(
  ledger: Ledger,
  rules: RuleView,
  job: number,
  accepts: (to: Machine) => boolean,
): Machine | undefined {
  const lowest = ledger.lowestFor(job, accepts);
  if (!lowest || !isDiscouraged(rules, job, lowest)) return lowest;
  return ledger.lowestFor(job, (to) => accepts(to) && !isDiscouraged(rules, job, to)) ?? lowest;
}

/** Relieves those of these machines that are over a limit, and one other in its turn, as far as the credit allows. */
export function relieveLimits(state: State, rules: RuleView, touched: readonly Machine[]): void {
  const over = rules.overLimit;
  if (over.length === 0) return;
  const { draft } = state;
  const allowance = withinCredit(state, state.start.maxMoves);
  for (const machine of new Set([...touched, over[state.number % over.length]])) {
    const { mark } = draft;
    shedExcess(state, rules, machine, allowance, state.hardLimit);
    if (draft.mark > mark && !state.canBeOrdered) draft.undo(mark);
  }
}

/** Drafts jobs off a machine until it is within its limits in `has`. True if it gets there. */
export function shedExcess(
  { ledger, draft }: State,
  rules: RuleView,
  machine: Machine,
  allowance: Allowance,
  levelLimit: Fraction | undefined,
): boolean {
  for (const resource of machine.rules.limits.keys()) {
    let failures = 0;
    for (const job of machine.isOver(resource) ? cheapestFirst(ledger, rules, machine, resource) : []) {
      const { mark } = draft;
      const to = ledger.lowestFor(
        job,
        (to) => rules.allows(job, to) && (!levelLimit || to.isWithin(levelLimit, ledger.sizes.at(job))),
      );
      if (to) draft.move(job, to);
      if (!allowance.isKept()) draft.undo(mark);
      if (draft.mark === mark ? ++failures === FAILURES : !machine.isOver(resource)) break;
    }
  }
  return machine.exceeded === undefined;
}

/** The jobs that could leave, by the size that they move for each unit of the excess that they take with them. */
function cheapestFirst(ledger: Ledger, rules: RuleView, machine: Machine, resource: string): number[] {
  const jobs = new Set(machine.users);
  if (resource === COUNT) {
    const bySize = new JobsBySize(ledger, machine);
    for (let job = bySize.largest(machine.load); job >= 0; job = bySize.largest(machine.load, job))
      jobs.add(job);
  }
  const excess = toNumber(minus(machine.used(resource), machine.rules.limits.get(resource) as Fraction));
  return [...jobs]
    .flatMap((job) => {
      const amount = rules.usesOf(job).find(([name]) => name === resource)?.[1];
      const relief = Math.min(excess, amount ? toNumber(amount) : Number(resource === COUNT));
      if (relief === 0 || ledger.isPinned(job) || ledger.homeOf(job) !== machine) return [];
      return { job, relief, price: ledger.roster.round(ledger.sizes.at(job)) / relief };
    })
    .sort((a, b) => a.price - b.price || b.relief - a.relief || a.job - b.job)
    .map(({ job }) => job);
}
