import { max, min } from "../../model/fraction.js";
import { rounderFor } from "../../model/rounder.js";
import type { Machine } from "./machine.js";
import { type Order, Tournament } from "./tournament.js";

/** Lower is better. It must not fall as the level rises, nor rise as the weight does. */
export type Score = (level: number, roughWeight: number) => number;

/** A tier with no more weights than this has a band for each, whose emptiest machine answers at once. */
const MOST_BANDS = 8;

/** Machines of one tier, heaviest first. */
interface Band {
  readonly machines: readonly Machine[];
  readonly isUniform: boolean;
  readonly emptiest: Tournament<Machine>;
  /** Only fleets with jobs of size 0 ask for it. */
  leastCrowded?: Tournament<Machine>;
}

const EMPTIEST: Order<Machine> = {
  key: ({ level }) => level,
  precedes: (a, b) => (a.compareLevel(b) || a.count - b.count) < 0,
};
const FULLEST: Order<Machine> = { key: ({ level }) => -level, precedes: (a, b) => a.compareLevel(b) > 0 };
const crowding = ({ count, roughWeight }: Machine): number => (count + 1) / roughWeight;
const LEAST_CROWDED: Order<Machine> = { key: crowding, precedes: (a, b) => crowding(a) < crowding(b) };

/** The machines in service, indexed so that no question has to visit them all. A change of members makes a new one. */
export class Roster {
  readonly leastWeight: bigint;
  /** An amount as a number to steer by, in the same unit as each machine's `roughWeight`. */
  readonly round: (amount: bigint) => number;
  /** For each grade: the sum of the weights that it may use, and the greatest of them. */
  readonly weightFor = [0n];
  readonly heaviestFor = [0n];
  /** `weightFor`, rounded. */
  readonly roughWeightFor: readonly number[];
  /** No machine's rounded level is higher. It is the highest itself just after `fullest` is asked. */
  top = Infinity;
  readonly #fullest: Tournament<Machine>;
  /** Those that have changed since `fullest` was asked. A search makes many changes, and does not ask. */
  readonly #unranked: Machine[] = [];
  readonly #tiers: Band[][] = [[]];
  readonly #bandOf: Band[] = [];

  constructor(
    readonly machines: readonly Machine[],
    tiers: number,
  ) {
    this.leastWeight = machines.reduce((least, { weight }) => min(least, weight), machines[0]?.weight ?? 1n);
    this.round = rounderFor(machines.reduce((most, { weight }) => max(most, weight), 0n));
    this.#fullest = new Tournament(machines, FULLEST);
    const byTier = Array.from({ length: tiers }, (): Machine[] => []);
    for (const [position, machine] of machines.entries()) {
      machine.position = position;
      machine.roughWeight = this.round(machine.weight);
      machine.isUnranked = false;
      byTier[machine.tier - 1].push(machine);
    }
    for (const [above, members] of byTier.entries()) {
      members.sort((a, b) => Number(b.weight - a.weight));
      this.weightFor.push(members.reduce((sum, { weight }) => sum + weight, this.weightFor[above]));
      this.heaviestFor.push(max(this.heaviestFor[above], members[0]?.weight ?? 0n));
      const starts = [...members.keys()].filter((at) => members[at].weight !== members[at - 1]?.weight);
      if (starts.length > MOST_BANDS) starts.length = 1;
      this.#tiers.push(starts.map((start, at) => this.#band(members.slice(start, starts[at + 1]))));
    }
    this.roughWeightFor = this.weightFor.map(this.round);
  }

  #band(machines: readonly Machine[]): Band {
    const isUniform = machines[0].weight === machines[machines.length - 1].weight;
    const band = { machines, isUniform, emptiest: new Tournament(machines, EMPTIEST) };
    for (const [leaf, machine] of machines.entries()) {
      machine.leaf = leaf;
      this.#bandOf[machine.position] = band;
    }
    return band;
  }

  /** The machine's load or count has changed. */
  update(machine: Machine): void {
    const { position, leaf } = machine;
    if (position < 0) return;
    const band = this.#bandOf[position];
    band.emptiest.update(leaf, machine.level);
    band.leastCrowded?.update(leaf, crowding(machine));
    if (machine.level > this.top) this.top = machine.level;
    if (!machine.isUnranked) this.#unranked.push(machine);
    machine.isUnranked = true;
  }

  fullest(accepts?: (machine: Machine) => boolean): Machine | undefined {
    for (let machine = this.#unranked.pop(); machine; machine = this.#unranked.pop()) {
      machine.isUnranked = false;
      this.#fullest.update(machine.position, -machine.level);
    }
    this.top = this.#fullest.winner?.level ?? 0;
    return accepts ? this.#fullest.first(accepts) : this.#fullest.winner;
  }

  /** Where a job would leave the lowest level. Ties go to the less capable tier, and then to fewer jobs. */
  lowestWith(size: number, grade: number, accepts?: (machine: Machine) => boolean): Machine | undefined {
    let best: Machine | undefined;
    let lowest = Infinity;
    for (let tier = grade; tier >= 1; tier--) {
      for (const { isUniform, emptiest } of this.#tiers[tier]) {
        const machine = isUniform
          ? (emptiest.winner as Machine)
          : this.best(levelWith(size), tier, tier, 1)[0];
        const level = machine.level + size / machine.roughWeight;
        if (
          best &&
          !(level < lowest || (level === lowest && tier === best.tier && machine.count < best.count))
        )
          continue;
        best = machine;
        lowest = level;
      }
    }
    return !best || !accepts || accepts(best) ? best : this.best(levelWith(size), 1, grade, 1, accepts)[0];
  }

  /** The machine of a tier that has the most room below a level. */
  roomiest(tier: number, level: number): Machine | undefined {
    const score: Score = (own, roughWeight) => (own < level ? (own - level) * roughWeight : 0);
    let best: Machine | undefined;
    for (const band of this.#tiers[tier]) {
      const machine = band.isUniform ? (band.emptiest.winner as Machine) : this.best(score, tier, tier, 1)[0];
      if (!best || score(machine.level, machine.roughWeight) < score(best.level, best.roughWeight))
        best = machine;
    }
    return best;
  }

  /** The machine with the fewest jobs for its weight, of those that a grade may use and that are accepted. */
  leastCrowded(grade: number, accepts: (machine: Machine) => boolean): Machine | undefined {
    let best: Machine | undefined;
    for (let tier = grade; tier >= 1; tier--) {
      for (const band of this.#tiers[tier]) {
        band.leastCrowded ??= new Tournament(band.machines, LEAST_CROWDED);
        const machine = band.leastCrowded.first(accepts);
        if (machine && (!best || crowding(machine) < crowding(best))) best = machine;
      }
    }
    return best;
  }

  /** The `count` machines of these tiers with the best scores, best first. */
  best(
    score: Score,
    firstTier: number,
    lastTier: number,
    count: number,
    accepts?: (machine: Machine) => boolean,
  ): Machine[] {
    const machines: Machine[] = [];
    const scores: number[] = [];
    // No machine under a node scores better than its lowest level would on its greatest weight.
    const hope = ({ machines: members, emptiest }: Band, node: number, first: number): number =>
      first < members.length ? score(emptiest.keys[node], members[first].roughWeight) : Infinity;
    const visit = (band: Band, node: number, first: number, width: number, hoped: number): void => {
      if (first >= band.machines.length || (machines.length === count && !(hoped < scores[count - 1])))
        return;
      if (width === 1) {
        if (accepts && !accepts(band.machines[first])) return;
        let at = Math.min(machines.length, count - 1);
        for (; at > 0 && hoped < scores[at - 1]; at--) {
          machines[at] = machines[at - 1];
          scores[at] = scores[at - 1];
        }
        machines[at] = band.machines[first];
        scores[at] = hoped;
        return;
      }
      const half = width >> 1;
      const left = hope(band, 2 * node, first);
      const right = hope(band, 2 * node + 1, first + half);
      if (right < left) visit(band, 2 * node + 1, first + half, half, right);
      visit(band, 2 * node, first, half, left);
      if (!(right < left)) visit(band, 2 * node + 1, first + half, half, right);
    };
    for (let tier = lastTier; tier >= firstTier; tier--) {
      for (const band of this.#tiers[tier]) visit(band, 1, 0, band.emptiest.leaves, hope(band, 1, 0));
    }
    return machines;
  }
}

export function levelWith(size: number): Score {
  return (level, roughWeight) => level + size / roughWeight;
}
