// Places a job while rules bind. It may then be barred from every open machine, so the promise is the weaker one
// of docs/fleet-guarantee.md.
import { compare, fraction } from "../../model/fraction.js";
import { FULL } from "../../model/levels.js";
import { limit } from "../../rebalance/rules/limit.js";
import { forbiddenBy } from "../../rebalance/rules/rules.js";
import { UNLIMITED } from "../search/search.js";
import type { Ledger } from "../state/ledger.js";
import { ceiling, isOpen } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import { levelWith } from "../state/roster.js";
import type { RuleView } from "../state/rule-view.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";
import { levelLimitIn, review } from "./enforce.js";
import { relieve } from "./place.js";
import { fitsAlone, noRoomByRules } from "./refusal.js";
import { bestFor, shedExcess } from "./repair.js";

/** On how many machines to try to make room. */
const TRIES = 4;

/** Where a job can go with no moves, if anywhere. */
export function choose({ ledger, draft }: State, rules: RuleView, job: number): Machine | undefined {
  const best = bestFor(ledger, rules, job, (to) => rules.allows(job, to));
  // Only a job that arrives alone is promised a level, and for it that comes before what a rule would prefer.
  if (!best || draft.arrivals.length !== 1 || isOpen(ledger, best)) return best;
  return best.isWithin(ceiling(ledger), ledger.sizes.at(job))
    ? best
    : exactlyLowest(ledger, rules, job, best);
}

function exactlyLowest({ roster, sizes }: Ledger, rules: RuleView, job: number, allowed: Machine): Machine {
  const size = sizes.at(job);
  const rough = levelWith(roster.round(size));
  return roster.machines.reduce((best, to) => {
    if (rough(to.level, to.roughWeight) > rough(best.level, best.roughWeight) * (1 + 1e-9) + 1e-300)
      return best;
    const isLower = compare(fraction(to.load + size, to.weight), fraction(best.load + size, best.weight)) < 0;
    return isLower && rules.allows(job, to) ? to : best;
  }, allowed);
}

/** Drafts the job onto a machine, making room if it must. Returns the reason. */
export function placeByRules(
  state: State,
  rules: RuleView,
  job: number,
  regime: "event" | "drain",
): "place" | "room" {
  const { ledger, draft } = state;
  const { roster } = ledger;
  const chosen = choose(state, rules, job);
  if (chosen) {
    draft.move(job, chosen);
    return "place";
  }
  const refusal = noRoomByRules(ledger, rules, job);
  // A full fleet refuses at once. But if the excess is on a machine that is overfull already, others may have room.
  const isOver = rules.overLimit.length > 0 || (ledger.hasCapacities && !roster.fullest()?.isWithin(FULL));
  if (refusal.proven && !isOver) throw refusal;

  const { mark } = draft;
  const allowance = regime === "drain" ? UNLIMITED : withinCredit(state);
  const levelLimit = levelLimitIn(state, regime);
  const lacksOnlyRoom = (to: Machine): boolean =>
    forbiddenBy(rules, job, to) === limit && fitsAlone(ledger, rules, job, to);
  const score = levelWith(roster.round(ledger.sizes.at(job)));
  for (const to of roster.best(score, 1, ledger.gradeOf(job), TRIES, lacksOnlyRoom)) {
    draft.move(job, to);
    const hasRoom =
      shedExcess(state, rules, to, allowance, levelLimit) &&
      (!ledger.hasCapacities || relieve(state, to, to.weight, levelLimit ?? FULL, allowance));
    if (hasRoom && !review(state, regime).fault) return "room";
    draft.undo(mark);
  }
  throw refusal;
}
