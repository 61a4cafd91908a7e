import { max, min } from "../../model/fraction.js";
import { compareLevels, type Host } from "./host.js";
import { type Order, Tournament } from "./tournament.js";

/** Lower is better. It must not fall as the level rises, nor rise as the weight does. */
export type Score = (level: number, heft: number) => number;

/** A tier with no more weights than this has a band for each, whose emptiest machine answers at once. */
const MOST_BANDS = 8;

/** Machines of one tier, heaviest first. */
interface Band {
  readonly hosts: readonly Host[];
  readonly isUniform: boolean;
  readonly emptiest: Tournament<Host>;
  /** Only fleets with jobs of size 0 ask for it. */
  leastCrowded?: Tournament<Host>;
}

const EMPTIEST: Order<Host> = {
  key: ({ level }) => level,
  precedes: (a, b) => (compareLevels(a, b) || a.count - b.count) < 0,
};
const FULLEST: Order<Host> = { key: ({ level }) => -level, precedes: (a, b) => compareLevels(a, b) > 0 };
const crowding = ({ count, heft }: Host): number => (count + 1) / heft;
const LEAST_CROWDED: Order<Host> = { key: crowding, precedes: (a, b) => crowding(a) < crowding(b) };

/** The machines in service, indexed so that no question has to visit them all. A change of members makes a new one. */
export class Roster {
  readonly leastWeight: bigint;
  /** An amount as a number to steer by, in the same unit as each machine's `heft`. */
  readonly round: (amount: bigint) => number;
  /** For each grade: the sum of the weights that it may use, and the greatest of them. */
  readonly weightFor = [0n];
  readonly heaviestFor = [0n];
  /** `weightFor`, rounded. */
  readonly heftFor: readonly number[];
  readonly #fullest: Tournament<Host>;
  /** Those that have changed since `fullest` was asked. A search makes many changes, and does not ask. */
  readonly #unranked: Host[] = [];
  readonly #tiers: Band[][] = [[]];
  readonly #bandOf: Band[] = [];

  constructor(
    readonly hosts: readonly Host[],
    tiers: number,
  ) {
    this.leastWeight = hosts.reduce((least, { weight }) => min(least, weight), hosts[0]?.weight ?? 1n);
    this.round = rounderFor(hosts.reduce((most, { weight }) => max(most, weight), 0n));
    this.#fullest = new Tournament(hosts, FULLEST);
    const byTier = Array.from({ length: tiers }, (): Host[] => []);
    for (const [position, host] of hosts.entries()) {
      host.position = position;
      host.heft = this.round(host.weight);
      host.isUnranked = false;
      byTier[host.tier - 1].push(host);
    }
    for (const [above, members] of byTier.entries()) {
      members.sort((a, b) => Number(b.weight - a.weight));
      this.weightFor.push(members.reduce((sum, { weight }) => sum + weight, this.weightFor[above]));
      this.heaviestFor.push(max(this.heaviestFor[above], members[0]?.weight ?? 0n));
      const starts = [...members.keys()].filter((at) => members[at].weight !== members[at - 1]?.weight);
      if (starts.length > MOST_BANDS) starts.length = 1;
      this.#tiers.push(starts.map((start, at) => this.#band(members.slice(start, starts[at + 1]))));
    }
    this.heftFor = this.weightFor.map(this.round);
  }

  #band(hosts: readonly Host[]): Band {
    const isUniform = hosts[0].weight === hosts[hosts.length - 1].weight;
    const band = { hosts, isUniform, emptiest: new Tournament(hosts, EMPTIEST) };
    for (const [leaf, host] of hosts.entries()) {
      host.leaf = leaf;
      this.#bandOf[host.position] = band;
    }
    return band;
  }

  /** The machine's load or count has changed. */
  update(host: Host): void {
    const { position, leaf } = host;
    if (position < 0) return;
    const band = this.#bandOf[position];
    band.emptiest.update(leaf, host.level);
    band.leastCrowded?.update(leaf, crowding(host));
    if (!host.isUnranked) this.#unranked.push(host);
    host.isUnranked = true;
  }

  fullest(accepts?: (host: Host) => boolean): Host | undefined {
    for (let host = this.#unranked.pop(); host; host = this.#unranked.pop()) {
      host.isUnranked = false;
      this.#fullest.update(host.position, -host.level);
    }
    return accepts ? this.#fullest.first(accepts) : this.#fullest.winner;
  }

  /** Where a job would leave the lowest level. Ties go to the less capable tier, and then to fewer jobs. */
  lowestWith(size: number, grade: number): Host | undefined {
    let best: Host | undefined;
    let lowest = Infinity;
    for (let tier = grade; tier >= 1; tier--) {
      for (const { isUniform, emptiest } of this.#tiers[tier]) {
        const host = isUniform ? (emptiest.winner as Host) : this.best(levelWith(size), tier, tier, 1)[0];
        const level = host.level + size / host.heft;
        if (best && !(level < lowest || (level === lowest && tier === best.tier && host.count < best.count)))
          continue;
        best = host;
        lowest = level;
      }
    }
    return best;
  }

  /** The machine of a tier that has the most room below a level. */
  roomiest(tier: number, level: number): Host | undefined {
    const score: Score = (own, heft) => (own < level ? (own - level) * heft : 0);
    let best: Host | undefined;
    for (const band of this.#tiers[tier]) {
      const host = band.isUniform ? (band.emptiest.winner as Host) : this.best(score, tier, tier, 1)[0];
      if (!best || score(host.level, host.heft) < score(best.level, best.heft)) best = host;
    }
    return best;
  }

  /** The machine with the fewest jobs for its weight, of those that a grade may use and that are accepted. */
  leastCrowded(grade: number, accepts: (host: Host) => boolean): Host | undefined {
    let best: Host | undefined;
    for (let tier = grade; tier >= 1; tier--) {
      for (const band of this.#tiers[tier]) {
        band.leastCrowded ??= new Tournament(band.hosts, LEAST_CROWDED);
        const host = band.leastCrowded.first(accepts);
        if (host && (!best || crowding(host) < crowding(best))) best = host;
      }
    }
    return best;
  }

  /** The `count` machines of these tiers with the best scores, best first. */
  best(score: Score, firstTier: number, lastTier: number, count: number): Host[] {
    const hosts: Host[] = [];
    const scores: number[] = [];
    // No machine under a node scores better than its lowest level would on its greatest weight.
    const hope = ({ hosts: members, emptiest }: Band, node: number, first: number): number =>
      first < members.length ? score(emptiest.keys[node], members[first].heft) : Infinity;
    const visit = (band: Band, node: number, first: number, width: number, hoped: number): void => {
      if (first >= band.hosts.length || (hosts.length === count && !(hoped < scores[count - 1]))) return;
      if (width === 1) {
        let at = Math.min(hosts.length, count - 1);
        for (; at > 0 && hoped < scores[at - 1]; at--) {
          hosts[at] = hosts[at - 1];
          scores[at] = scores[at - 1];
        }
        hosts[at] = band.hosts[first];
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
    return hosts;
  }
}

/** One size of 1e-310 makes the scale so fine that the others overflow a number, unless its unit is coarser. */
function rounderFor(weight: bigint): (amount: bigint) => number {
  const shift = weight.toString(2).length - 300;
  if (shift <= 0) return Number;
  return (amount) => {
    const near = Number(amount);
    return near < Infinity ? near * 2 ** -shift : Number(amount >> BigInt(shift));
  };
}

export function levelWith(size: number): Score {
  return (level, heft) => level + size / heft;
}
