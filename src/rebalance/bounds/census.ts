// One resource's jobs, summed in the few ways that its bounds need.
import { NOWHERE } from "../problem/problem.js";
import type { Resource } from "../problem/resources.js";
import type { Pool, ProblemView } from "../problem/view.js";
import { countByZone, mostInZone } from "../rules/zone.js";

/** A placement whose repairs are made. */
export interface Repaired extends ProblemView {
  readonly ends: Int32Array;
  /** The jobs that could not be repaired. Like pinned ones, they stay where they are. */
  readonly stranded: ReadonlySet<number>;
}

/** Sets of copies that are alike in their rules. A job without copies is a set of one. */
export interface Family {
  readonly sample: number;
  readonly pool: Pool;
  readonly mostInZone: number;
  /** Entry k is the sum, over the sets, of the k-th smallest copy. */
  readonly ranks: bigint[];
  /** Entry k is the largest that the k-th smallest copy is in any set. */
  readonly largest: bigint[];
}

export interface Census {
  readonly machines: readonly number[];
  /** By machine, the load that cannot move. */
  readonly fixed: readonly bigint[];
  readonly families: readonly Family[];
}

/** Only the jobs that are on these machines count. */
export function censusOf(
  view: Repaired,
  { amounts, weights }: Resource,
  machines: readonly number[],
): Census {
  const { ends, stranded, problem } = view;
  const { homes, pins, kindOf } = problem;
  const isCounted = new Uint8Array(weights.length);
  for (const machine of machines) isCounted[machine] = 1;
  const fixed = weights.map(() => 0n);
  const isHere = (job: number): boolean => ends[job] !== NOWHERE && isCounted[ends[job]] === 1;
  const isFixed = (job: number): boolean =>
    (pins[job] === 1 && homes[job] !== NOWHERE) || (stranded.size > 0 && stranded.has(job));
  const families: Family[] = [];
  const singles: (Family | undefined)[] = problem.kinds.map(() => undefined);
  const sets = new Map<string, Family>();

  function family(sample: number, copies: number, mostInZone: number): Family {
    const zeros = (): bigint[] => Array(copies).fill(0n);
    families.push({ sample, pool: view.poolOf(sample), mostInZone, ranks: zeros(), largest: zeros() });
    return families[families.length - 1];
  }

  function add({ ranks, largest }: Family, rank: number, amount: bigint): void {
    ranks[rank] += amount;
    if (amount > largest[rank]) largest[rank] = amount;
  }

  function addSingle(job: number): void {
    singles[kindOf[job]] ??= family(job, 1, 1);
    add(singles[kindOf[job]] as Family, 0, amounts.at(job));
  }

  function addSet(copies: readonly number[]): void {
    const [first] = copies;
    if (copies.length < 2 || copies.some((copy) => kindOf[copy] !== kindOf[first])) {
      copies.forEach(addSingle);
      return;
    }
    const most = reachableInZone(view, first);
    const key = `${kindOf[first]} ${copies.length} ${most}`;
    if (!sets.has(key)) sets.set(key, family(first, copies.length, most));
    const sorted = copies.map((copy) => amounts.at(copy)).sort((a, b) => (a < b ? -1 : Number(a > b)));
    for (const [rank, amount] of sorted.entries()) add(sets.get(key) as Family, rank, amount);
  }

  for (let job = 0; job < ends.length; job++) {
    const set = view.setOf(job);
    if (set?.jobs[0] === job) addSet(set.jobs.filter((copy) => isHere(copy) && !isFixed(copy)));
    if (!isHere(job)) continue;
    if (isFixed(job)) fixed[ends[job]] += amounts.at(job);
    else if (!set) addSingle(job);
  }
  return { machines, fixed, families };
}

/** With more copies than zones, a set may start beyond a zone's share and stay so, since it keeps the other rule. */
function reachableInZone(view: Repaired, job: number): number {
  const copies = view.copiesOf(job);
  if (view.zonesFor(job) === 0) return copies.length;
  if (copies.length <= view.zonesFor(job)) return 1;
  return Math.max(mostInZone(view, job), ...countByZone(view.homesOf(copies)));
}
