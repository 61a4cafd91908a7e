// Why a job has nowhere to go.
import { counted } from "../../model/count.js";
import { printable, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction, plus, reduce } from "../../model/fraction.js";
import { FULL, ZERO } from "../../model/levels.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import { causesInWords, countCauses, mayUse } from "../../rebalance/rules/rules.js";
import { NoRoomError } from "../job.js";
import type { Ledger } from "../state/ledger.js";
import { lowerBound } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import { RuleView } from "../state/rule-view.js";

export const TOO_MUCH = "the work would be more than the machines that may take it hold";

export function noRoom(ledger: Ledger, job: number, why: string, proven: boolean): NoRoomError {
  const id = ledger.ids.at(job);
  const causes = countCauses(ledger.rules ?? new RuleView(ledger), job, ledger.roster.machines);
  return new NoRoomError(`no room for job ${quote(id)}: ${why}.`, id, proven, causes);
}

export function noRoomByRules(ledger: Ledger, rules: RuleView, job: number): NoRoomError {
  const id = ledger.ids.at(job);
  const causes = countCauses(rules, job, ledger.roster.machines);
  const proof = proofOfNoRoom(ledger, rules, job);
  const why = [causesInWords(causes), proof].filter(Boolean).join("; ");
  return new NoRoomError(`no room for job ${quote(id)}: ${why}.`, id, proof !== undefined, causes);
}

/** Whether the job could be on the machine if nothing else were. */
export function fitsAlone(ledger: Ledger, rules: RuleView, job: number, machine: Machine): boolean {
  const isWithin = (resource: string, amount: Fraction): boolean =>
    compare(amount, machine.rules.limits.get(resource) ?? amount) <= 0;
  return (
    mayUse(rules, job, machine) &&
    !(ledger.hasCapacities && ledger.sizes.at(job) > machine.weight) &&
    isWithin(COUNT, FULL) &&
    rules.usesOf(job).every(([resource, amount]) => isWithin(resource, amount))
  );
}

/** Why no placement of all the jobs keeps the rules, where that is plain. */
function proofOfNoRoom(ledger: Ledger, rules: RuleView, job: number): string | undefined {
  const { machines } = ledger.roster;
  if (!machines.some((machine) => fitsAlone(ledger, rules, job, machine)))
    return "no machine could take it even if it were empty";
  const copies = rules.copiesOf(job).length;
  const usable = rules.usableByCopies(job)?.machines.length ?? 0;
  if (copies > usable) return `its ${copies} copies may use only ${counted(usable, "machine")}`;
  if (ledger.hasCapacities && compare(lowerBound(ledger), FULL) > 0) return TOO_MUCH;
  const sum = (amounts: Fraction[]): Fraction => amounts.reduce((a, b) => reduce(plus(a, b)), ZERO);
  for (const [resource, amount] of [...rules.usesOf(job), [COUNT, fraction(1n)] as const]) {
    const limits = machines.flatMap(({ rules }) => rules.limits.get(resource) ?? []);
    if (limits.length < machines.length) continue;
    const used = sum([amount, ...machines.map((machine) => machine.used(resource))]);
    if (compare(used, sum(limits)) > 0) return `the fleet has too little ${printable(resource)} in all`;
  }
  return undefined;
}
