// The one search behind a live fleet and `rebalance`: bring a machine down to a limit, moving little.
import { type Fraction, floorTimes, max, min, toNumber } from "../../model/fraction.js";
import type { Host } from "../state/host.js";
import type { Ledger } from "../state/ledger.js";
import { levelWith } from "../state/roster.js";
import { cover, LONG_PATH, type Prices } from "./cover.js";
import type { Draft, Path } from "./draft.js";
import { Shelves } from "./shelves.js";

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
  readonly brim: Fraction;
  /** Whether the moves still have a safe order, given that they had one at the mark. */
  readonly canBeOrdered: (mark: number) => boolean;
  readonly allowance: Allowance;
  readonly prices: Prices;
  readonly breadth: Breadth;
  /** Moves left to try. Once they are used up, no more chains are. It stands in for a clock. */
  readonly effort: { left: number };
}

/** Each move costs an operator something: as much as this share of a mean job. */
const MOVE_PRICE = 1 / 4;

export function movePrice({ total, count, roster }: Ledger): number {
  return (MOVE_PRICE * roster.round(total)) / Math.max(1, count);
}

export class Search {
  readonly #ledger: Ledger;
  readonly #level: number;
  /** The jobs of the chain so far, which stay where it has put them. */
  readonly #held: number[] = [];

  constructor(
    readonly draft: Draft,
    readonly terms: Terms,
  ) {
    this.#ledger = draft.ledger;
    this.#level = toNumber(terms.brim);
  }

  /** Lowers the machine's load towards the limit, as far as is worth it. True if it gets there. */
  relieve(host: Host, limit: bigint): boolean {
    for (let before = host.load + 1n; host.load > limit && host.load < before; ) {
      before = host.load;
      this.#improve(host, limit, 0);
    }
    return host.load <= limit;
  }

  get price(): number {
    return this.#ledger.roster.round(this.draft.moved) + this.terms.prices.move * this.draft.count;
  }

  roomOn(host: Host): bigint {
    return floorTimes(this.terms.brim, host.weight) - host.load;
  }

  move(job: number, to: Host): void {
    this.terms.effort.left--;
    this.draft.move(job, to);
  }

  /** Moves a job whether or not it fits, and leaves it there. */
  force(job: number, to: Host): void {
    this.move(job, to);
    this.#held.push(job);
  }

  /** Takes the best of shedding to machines with room, and of moving a job anyway and relieving its receiver. */
  #improve(host: Host, limit: bigint, link: number): void {
    const { draft } = this;
    const { prices, breadth, effort, allowance } = this.terms;
    const { mark } = draft;
    const { round } = this.#ledger.roster;
    const excess = host.load - limit;
    const priceNow = (): number => this.price + prices.excess * round(max(0n, host.load - limit));
    let best: { price: number; path: Path } = { price: priceNow(), path: [] };
    const ideal = this.price + (host.guests.length > 0 ? 0 : round(excess) * 1.01 + prices.move);

    this.#shed(host, limit);
    if (link === breadth.length) return;
    const consider = (): void => {
      const price = priceNow();
      if (price < best.price && (link > 0 || this.terms.canBeOrdered(mark)))
        best = { price, path: draft.since(mark) };
    };
    consider();
    if (best.price <= ideal || (best.path.length > LONG_PATH && host.load <= limit)) return;
    draft.undo(mark);

    const [jobs, receivers] = breadth[link];
    for (const job of this.#candidates(host, excess, jobs)) {
      const size = round(this.#ledger.sizes.at(job));
      const isGuest = this.#ledger.homeOf(job) !== host;
      if (effort.left <= 0 || best.price <= ideal) break;
      if (!isGuest && this.price + size + prices.move >= best.price) continue;
      for (const to of this.#ledger.roster.best(levelWith(size), 1, this.#ledger.gradeOf(job), receivers)) {
        if (effort.left <= 0 || best.price <= ideal) break;
        const over = this.#ledger.sizes.at(job) - this.roomOn(to);
        if (to === host || over > to.load) continue;
        const passedOn = over > 0n && to.guests.length === 0 ? round(over) + prices.move : 0;
        const least = (isGuest ? 0 : size + prices.move) + passedOn;
        if (this.price + least >= best.price) continue;
        this.force(job, to);
        if (over > 0n) this.#improve(to, to.load - over, link + 1);
        if (this.roomOn(to) >= 0n) {
          this.#shed(host, limit);
          if (allowance.isKept()) consider();
        }
        this.#held.pop();
        draft.undo(mark);
      }
    }
    draft.follow(best.path);
  }

  /** Moves jobs only to where they fit: first those that are moving anyway, then the cheapest of the rest. */
  #shed(host: Host, limit: bigint): void {
    const { sizes } = this.#ledger;
    const { prices, allowance, breadth } = this.terms;
    if (host.load <= limit) return;
    for (const job of this.#guestsOf(host, host.load - limit)) {
      if (this.#send(job, host) && host.load <= limit) return;
    }
    for (let moves = 1; moves > 0 && host.load > limit; ) {
      const shelves = new Shelves(this.#ledger, host, this.#caps(host));
      const most = allowance.maxMoves - this.draft.count;
      const jobs = cover(shelves, host.load - limit, prices, most, breadth[0][0]);
      jobs.sort((a, b) => Number(sizes.at(b) - sizes.at(a)));
      for (moves = 0; moves < jobs.length && this.#send(jobs[moves], host); ) moves++;
    }
  }

  /** Moves a job to the best machine with room that can be afforded, if there is one. */
  #send(job: number, from: Host): boolean {
    const ledger = this.#ledger;
    const size = ledger.sizes.at(job);
    const home = ledger.homeOf(job) as Host;
    const tryOn = (to: Host | undefined): boolean => {
      if (!to || to === from || this.roomOn(to) < size) return false;
      this.move(job, to);
      if (this.terms.allowance.isKept()) return true;
      this.draft.undo(this.draft.mark - 1);
      return false;
    };
    if (!this.draft.isHomeless(job) && home.position >= 0 && tryOn(home)) return true;
    const grade = ledger.gradeOf(job);
    const lowest = ledger.roster.lowestWith(ledger.roster.round(size), grade);
    if (tryOn(lowest)) return true;
    // A move to a less capable tier frees reserve, so it may be affordable when that one is not.
    for (let tier = grade; lowest && tier > lowest.tier && this.roomOn(lowest) >= size; tier--) {
      if (tryOn(ledger.roster.best(levelWith(ledger.roster.round(size)), tier, tier, 1)[0])) return true;
    }
    return false;
  }

  /** For each grade, the largest job that has somewhere to go. */
  #caps(from: Host): bigint[] {
    const caps = [0n];
    for (let tier = 1; tier <= this.#ledger.tiers; tier++) {
      const roomiest = this.#ledger.roster.roomiest(tier, this.#level);
      const room = roomiest ? this.roomOn(roomiest) : 0n;
      caps.push(max(caps[tier - 1], min(room, this.terms.allowance.largest(from.tier, tier) ?? room)));
    }
    return caps;
  }

  /** Those that cover the excess alone, smallest first; then the others, largest first. */
  #guestsOf(host: Host, excess: bigint): number[] {
    const { sizes } = this.#ledger;
    this.terms.effort.left -= host.guests.length;
    const guests = host.guests.filter((job) => sizes.at(job) > 0n && !this.#held.includes(job));
    const rank = (job: number): bigint =>
      sizes.at(job) >= excess ? sizes.at(job) - host.load : excess - sizes.at(job);
    return guests.sort((a, b) => Number(rank(a) - rank(b)) || a - b);
  }

  /** Jobs to move though they may not fit: guests, and residents of distinct sizes on either side of the excess. */
  #candidates(host: Host, excess: bigint, count: number): number[] {
    const { sizes } = this.#ledger;
    const shelves = new Shelves(this.#ledger, host);
    const jobs = this.#guestsOf(host, excess).slice(0, count);
    const enough = jobs.length + count;
    let larger = shelves.smallest(excess);
    let smaller = shelves.largest(excess - 1n);
    while (jobs.length < enough && (larger >= 0 || smaller >= 0)) {
      if (larger >= 0) {
        jobs.push(larger);
        larger = shelves.smallest(sizes.at(larger) + 1n);
      }
      if (smaller >= 0) {
        jobs.push(smaller);
        smaller = shelves.largest(sizes.at(smaller) - 1n);
      }
    }
    return jobs;
  }
}
