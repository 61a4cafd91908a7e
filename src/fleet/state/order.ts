// The order of a draft's moves, in which each one has to keep every rule.
import { quote } from "../../model/errors.js";
import { causeOf, forbiddenBy, isRequired } from "../../rebalance/rules/rules.js";
import type { Draft, Step } from "./draft.js";
import { type Move, sequence } from "./sequence.js";

export interface Order {
  readonly moves: readonly Move[];
  /** The jobs whose moves mend a rule that they break. */
  readonly required: ReadonlySet<number>;
  readonly fault?: string | undefined;
}

const NONE: ReadonlySet<number> = new Set();

/** Undefined if no order is found that keeps the capacities and the rules. */
export function findOrder(draft: Draft, steps = draft.steps()): Order | undefined {
  const moves = sequence(draft.ledger, steps);
  const order = moves && walk(draft, steps, moves);
  if (!draft.ledger.rules?.binds || (order && !order.fault)) return order;
  const drafted = walk(draft, steps, asDrafted(draft, steps));
  return drafted.fault ? undefined : drafted;
}

/** The moves in the order in which they were last drafted. */
export function asDrafted(draft: Draft, steps: readonly Step[]): Move[] {
  const ranks = new Map(draft.since(0).map(([job], at) => [job, at]));
  const rank = ({ job }: Step): number => ranks.get(job) as number;
  return steps.filter((step): step is Move => step.from !== undefined).sort((a, b) => rank(a) - rank(b));
}

/** Takes the steps back and makes them again as a caller will: the moves in this order, and then the arrivals. */
export function walk({ ledger, arrivals }: Draft, steps: readonly Step[], moves: readonly Move[]): Order {
  const { rules } = ledger;
  if (!rules?.binds) return { moves, required: NONE };
  const required = new Set<number>();
  let fault: string | undefined;
  const make = ({ job, from, to }: Step): void => {
    const isMending = isRequired(rules, job, to);
    const rule = forbiddenBy(rules, job, to, isMending);
    if (rule) {
      const { text } = causeOf(rule, rules, job, to);
      fault ??= `job ${quote(ledger.ids.at(job))} is given to ${quote(to.name)}, which ${text}.`;
    }
    if (isMending && from) required.add(job);
    ledger.put(job, to);
  };
  for (const { job, from } of steps) ledger.put(job, from);
  if (moves.length > 0) {
    for (const job of arrivals) rules.setCounted(job, false);
    moves.forEach(make);
    for (const job of arrivals) rules.setCounted(job, true);
  }
  for (const step of steps) if (!step.from) make(step);
  return { moves, required, fault };
}
