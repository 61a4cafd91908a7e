// A live fleet's search: bring a machine down to a limit, moving little.
import { type Fraction, floorTimes, max, min, toNumber } from "../../model/fraction.js";
import type { Draft, Path } from "../state/draft.js";
import type { Ledger } from "../state/ledger.js";
import type { Machine } from "../state/machine.js";
import { levelWith } from "../state/roster.js";
import { cover, LONG_PATH, type Prices } from "./cover.js";
import { JobsBySize } from "./jobs-by-size.js";

/** What the draft may still spend. */
export interface Allowance {
  readonly maxMoves: number;
  /** The largest job that could move between these tiers. Undefined means any. */
  largest(from: number, to: number): bigint | undefined;
  isKept(): boolean;
}

export const UNLIMITED: Allowance = { maxMoves: Infinity, largest: () => undefined, isKept: () => true };

/** For each link of a chain: how many jobs to try, and on how many machines each. */
export type Breadth = readonly (readonly [jobs: number, receivers: number])[];

export interface Terms {
  /** No machine that gains work may end above this level. */
  readonly levelLimit: Fraction;
  /** Whether the moves have a safe order. */
  readonly canBeOrdered: () => boolean;
  readonly allowance: Allowance;
  readonly prices: Prices;
  readonly breadth: Breadth;
  /** Where trying is dear: chains are tried only where moving jobs straight to room is not enough. */
  readonly isHasty?: boolean;
  /** Moves left to try. Once they are used up, no more chains are. It stands in for a clock. */
  readonly effort: { left: number };
}

/** Each move costs an operator something: as much as this share of a mean job. */
const MOVE_PRICE = 1 / 4;

/** How many jobs that the rules hold in place a machine passes over, before it gives up. */
const MOST_STUCK = 3;

export function movePrice({ total, count, roster }: Ledger): number {
  return (MOVE_PRICE * roster.round(total)) / Math.max(1, count);
}

export class Search {
  readonly #ledger: Ledger;
  readonly #level: number;
  /** The jobs of the chain so far, which stay where it has put them. */
  readonly #held: number[] = [];
  /** Most machines have the same weight as the last one, which saves a division. */
  #last = { weight: 0n, limit: 0n };

  constructor(
    readonly draft: Draft,
    readonly terms: Terms,
  ) {
    this.#ledger = draft.ledger;
    this.#level = toNumber(terms.levelLimit);
  }

  /** Which machines the rules let the job go to, if there are rules. */
  #allowedFor(job: number): ((to: Machine) => boolean) | undefined {
    const { rules } = this.#ledger;
    const from = this.#ledger.machineOf(job);
    return rules?.binds ? (to) => to !== from && rules.allowsWithRoomMade(job, to) : undefined;
  }

  /** Lowers the machine's load towards the limit, as far as is worth it. True if it gets there. */
  relieve(machine: Machine, limit: bigint): boolean {
    for (let before = machine.load + 1n; machine.load > limit && machine.load < before; ) {
      before = machine.load;
      this.#improve(machine, limit, 0);
    }
    return machine.load <= limit;
  }

  get price(): number {
    return this.#ledger.roster.round(this.draft.moved) + this.terms.prices.move * this.draft.count;
  }

  #roomOn(machine: Machine): bigint {
    const { weight, load } = machine;
    if (weight !== this.#last.weight)
      this.#last = { weight, limit: floorTimes(this.terms.levelLimit, weight) };
    return this.#last.limit - load;
  }

  #move(job: number, to: Machine): void {
    this.terms.effort.left--;
    this.draft.move(job, to);
  }

  /** Takes the best of shedding to machines with room, and of moving a job anyway and relieving its receiver. */
  #improve(machine: Machine, limit: bigint, link: number): void {
    const { draft } = this;
    const { prices, breadth, effort, allowance } = this.terms;
    const { mark } = draft;
    const { round } = this.#ledger.roster;
    const excess = machine.load - limit;
    const priceNow = (): number => this.price + prices.excess * round(max(0n, machine.load - limit));
    let best: { price: number; path: Path } = { price: priceNow(), path: [] };
    const ideal = this.price + (machine.incoming.length > 0 ? 0 : round(excess) * 1.01 + prices.move);

    this.#shed(machine, limit);
    if (link === breadth.length) return;
    const consider = (): void => {
      const price = priceNow();
      if (price < best.price && (link > 0 || this.terms.canBeOrdered()))
        best = { price, path: draft.since(mark) };
    };
    consider();
    const isEnough = best.path.length > (this.terms.isHasty ? 0 : LONG_PATH) && machine.load <= limit;
    if (best.price <= ideal || isEnough) return;
    draft.undo(mark);

    const [jobs, receivers] = breadth[link];
    for (const job of this.#candidates(machine, excess, jobs)) {
      const size = round(this.#ledger.sizes.at(job));
      const isIncoming = this.#ledger.homeOf(job) !== machine;
      if (effort.left <= 0 || best.price <= ideal) break;
      if (!isIncoming && this.price + size + prices.move >= best.price) continue;
      const grade = this.#ledger.gradeOf(job);
      for (const to of this.#ledger.roster.best(
        levelWith(size),
        1,
        grade,
        receivers,
        this.#allowedFor(job),
      )) {
        if (effort.left <= 0 || best.price <= ideal) break;
        const over = this.#ledger.sizes.at(job) - this.#roomOn(to);
        if (to === machine || over > to.load) continue;
        const passedOn = over > 0n && to.incoming.length === 0 ? round(over) + prices.move : 0;
        const least = (isIncoming ? 0 : size + prices.move) + passedOn;
        if (this.price + least >= best.price) continue;
        this.#move(job, to);
        this.#held.push(job);
        if (over > 0n) this.#improve(to, to.load - over, link + 1);
        if (this.#roomOn(to) >= 0n) {
          this.#shed(machine, limit);
          if (allowance.isKept()) consider();
        }
        this.#held.pop();
        draft.undo(mark);
      }
    }
    draft.follow(best.path);
  }

  /** Moves jobs only to where they fit: first those that are moving anyway, then the cheapest of the rest. */
  #shed(machine: Machine, limit: bigint): void {
    const { sizes } = this.#ledger;
    const { prices, allowance, breadth } = this.terms;
    if (machine.load <= limit) return;
    for (const job of this.#incomingTo(machine, machine.load - limit)) {
      if (this.#send(job, machine) && machine.load <= limit) return;
    }
    // The caps know nothing of the rules, so a job that turns out to have nowhere to go is passed over.
    const stuck: number[] = [];
    while (machine.load > limit) {
      const caps = this.#caps(machine);
      if (caps[caps.length - 1] === 0n) return;
      const bySize = new JobsBySize(this.#ledger, machine, caps, stuck.length > 0 ? stuck : undefined);
      const most = allowance.maxMoves - this.draft.count;
      const jobs = cover(bySize, machine.load - limit, prices, most, breadth[0][0]);
      jobs.sort((a, b) => Number(sizes.at(b) - sizes.at(a)));
      if (jobs.length === 0) return;
      const failed = jobs.findIndex((job) => !this.#send(job, machine));
      // The cover has taken all that was worth moving, and a second one seldom finds more.
      if (failed < 0) return;
      if (failed === 0 && (!this.#ledger.rules?.binds || stuck.push(jobs[0]) > MOST_STUCK)) return;
    }
  }

  /** Moves a job to the best machine with room that can be afforded, if there is one. */
  #send(job: number, from: Machine): boolean {
    const ledger = this.#ledger;
    const size = ledger.sizes.at(job);
    const home = ledger.homeOf(job) as Machine;
    const isAllowed = this.#allowedFor(job);
    const tryOn = (to: Machine | undefined): boolean => {
      if (!to || to === from || this.#roomOn(to) < size) return false;
      this.#move(job, to);
      if (this.terms.allowance.isKept()) return true;
      this.draft.undo(this.draft.mark - 1);
      return false;
    };
    if (!this.draft.isUnplaced(job) && (!isAllowed || isAllowed(home)) && tryOn(home)) return true;
    const grade = ledger.gradeOf(job);
    const lowest = ledger.roster.lowestWith(ledger.roster.round(size), grade, isAllowed);
    if (tryOn(lowest)) return true;
    // A move to a less capable tier frees reserve, so it may be affordable when that one is not.
    for (let tier = grade; lowest && tier > lowest.tier && this.#roomOn(lowest) >= size; tier--) {
      if (tryOn(ledger.roster.best(levelWith(ledger.roster.round(size)), tier, tier, 1, isAllowed)[0]))
        return true;
    }
    return false;
  }

  /** For each grade, the largest job that has somewhere to go. */
  #caps(from: Machine): bigint[] {
    const caps = [0n];
    for (let tier = 1; tier <= this.#ledger.tiers; tier++) {
      const roomiest = this.#ledger.roster.roomiest(tier, this.#level);
      const room = roomiest ? this.#roomOn(roomiest) : 0n;
      caps.push(max(caps[tier - 1], min(room, this.terms.allowance.largest(from.tier, tier) ?? room)));
    }
    return caps;
  }

  /** Those that cover the excess alone, smallest first; then the others, largest first. */
  #incomingTo(machine: Machine, excess: bigint): number[] {
    const { sizes } = this.#ledger;
    this.terms.effort.left -= machine.incoming.length;
    const incoming = machine.incoming.filter((job) => sizes.at(job) > 0n && !this.#held.includes(job));
    const rank = (job: number): bigint =>
      sizes.at(job) >= excess ? sizes.at(job) - machine.load : excess - sizes.at(job);
    return incoming.sort((a, b) => Number(rank(a) - rank(b)) || a - b);
  }

  /** Jobs to move though they may not fit: incoming ones, and residents of distinct sizes on either side of the excess. */
  #candidates(machine: Machine, excess: bigint, count: number): number[] {
    const { sizes } = this.#ledger;
    const bySize = new JobsBySize(this.#ledger, machine);
    const jobs = this.#incomingTo(machine, excess).slice(0, count);
    const enough = jobs.length + count;
    let larger = bySize.smallest(excess);
    let smaller = bySize.largest(excess - 1n);
    while (jobs.length < enough && (larger >= 0 || smaller >= 0)) {
      if (larger >= 0) {
        jobs.push(larger);
        larger = bySize.smallest(sizes.at(larger) + 1n);
      }
      if (smaller >= 0) {
        jobs.push(smaller);
        smaller = bySize.largest(sizes.at(smaller) - 1n);
      }
    }
    return jobs;
  }
}
