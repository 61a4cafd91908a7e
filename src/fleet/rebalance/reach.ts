// Brings every machine down to one level: relieves each in turn, and then shakes the plan to find a better one.
import { type Fraction, max } from "../../model/fraction.js";
import { Search, UNLIMITED } from "../search/search.js";
import { Shelves } from "../search/shelves.js";
import { compareLevels, type Host } from "../state/host.js";
import { limitOf, type Run } from "./run.js";

/** For relieving one machine. */
const EFFORT = 300;
/** With more machines stuck than this, shaking will not free them all. */
const FAILURES = 4;

/** The limits are left out of the search and only scored, since a plan over them can often be shaken under. */
export class Reach {
  readonly #hosts: readonly Host[];
  #over: Host[];

  constructor(
    readonly run: Run,
    readonly level: Fraction,
  ) {
    this.#hosts = run.draft.ledger.roster.hosts;
    this.#over = this.#hosts.filter((host) => !host.isWithin(level)).sort((a, b) => compareLevels(b, a));
  }

  get isReached(): boolean {
    return this.#over.length === 0 && this.run.allowance.isKept();
  }

  /** True if it gets there within the limits. If not, the caller takes the moves back. */
  attempt(work: number): boolean {
    const { draft, goal } = this.run;
    if (!this.#isPossible()) return false;
    const { mark } = draft;
    if (!this.#relieveAll(this.run.movePrice)) return false;
    if (draft.count > goal.maxMoves) {
      const price = this.#movePrice();
      draft.undo(mark);
      if (!this.#relieveAll(price)) return false;
    }
    this.#over = this.#over.filter((host) => !host.isWithin(this.level));
    while (work > 0 && !this.isReached) work -= this.#shake();
    return this.isReached;
  }

  /** Makes a plan that is at this level already cheaper. */
  economise(work: number): void {
    const { draft } = this.run;
    while (work > 0 && draft.count > 0) work -= this.#shake();
  }

  /** Whether the machines have room for the work, if it could be cut anywhere. */
  #isPossible(): boolean {
    const room = this.run.draft.ledger.sizeOfGrade.map((size) => -size);
    for (const host of this.#hosts) room[host.tier] += limitOf(host, this.level);
    let spare = 0n;
    return room.every((own) => {
      spare += own;
      return spare >= 0n;
    });
  }

  #relieveAll(movePrice: number): boolean {
    const search = this.#search(movePrice);
    let failures = 0;
    return this.#over.every((host) => {
      this.run.effort.left = EFFORT;
      return search.relieve(host, limitOf(host, this.level)) || ++failures <= FAILURES;
    });
  }

  /** Takes back what one or two machines gave away, perhaps forces one move, and relieves them again. */
  #shake(): number {
    const { run, level } = this;
    const { draft, effort } = run;
    const { ledger, mark } = draft;
    effort.left = EFFORT;
    const from = this.#over.length > 0 && run.random() < 0.7 ? run.pick(this.#over) : this.#pickGiver();
    const job = run.random() < 0.8 ? this.#pickJob(from) : -1;
    const to = run.pick(this.#hosts);
    const touched = [...new Set([to, from, ...this.#over])];
    const before = this.#score(touched);
    const search = this.#search(this.#movePrice());

    for (const host of [from, to]) {
      if (run.random() < 0.7) for (const away of [...host.absent]) this.#recall(search, away, host);
    }
    if (job >= 0 && to.tier <= ledger.gradeOf(job)) search.force(job, to);
    for (const host of touched) search.relieve(host, limitOf(host, level));
    for (const host of touched) for (const away of [...host.absent]) this.#recall(search, away, host, true);

    const isOverfull = (host: Host): boolean =>
      host.guests.length > 0 && search.roomOn(host) < 0n && run.goal.hasCapacities && host.load > host.weight;
    const gain =
      this.#score(touched)
        .map((after, at) => before[at] - after)
        .find(Boolean) ?? 0;
    if (gain < 0 || touched.some(isOverfull) || !search.terms.canBeOrdered(mark)) draft.undo(mark);
    this.#over = touched.filter((host) => !host.isWithin(level));
    return EFFORT - effort.left + 10;
  }

  #recall(search: Search, job: number, home: Host, needsRoom = false): void {
    const { ledger } = search.draft;
    if (ledger.isGone(job) || search.draft.isHomeless(job)) return;
    if (!needsRoom || ledger.sizes.at(job) <= search.roomOn(home)) search.move(job, home);
  }

  /** Most likely a machine that has given work away. */
  #pickGiver(): Host {
    let host = this.run.pick(this.#hosts);
    for (let tries = 0; tries < 3 && host.absent.length === 0; tries++) host = this.run.pick(this.#hosts);
    return host;
  }

  /** A job that lives on the machine or has come to it, most likely a large one. It is -1 if there is none. */
  #pickJob(host: Host): number {
    const { run } = this;
    const { ledger } = run.draft;
    const shelves = new Shelves(ledger, host);
    const jobs = [...host.absent, ...host.guests].filter((job) => !ledger.isGone(job));
    if (jobs.length > 0 && run.random() < 0.5) {
      const [a, b] = [run.pick(jobs), run.pick(jobs)];
      return shelves.precedes(a, b) ? a : b;
    }
    let job = shelves.largest(host.load);
    while (job >= 0 && run.random() < 0.75) {
      const next = shelves.largest(ledger.sizes.at(job) - 1n);
      if (next < 0) break;
      job = next;
    }
    return job;
  }

  /** Lower is better, and each figure counts only where those before it tie. */
  #score(hosts: readonly Host[]): number[] {
    const { draft, goal, movePrice } = this.run;
    const excess = hosts.reduce((sum, host) => sum + max(0n, host.load - limitOf(host, this.level)), 0n);
    return [
      Number(excess),
      Math.max(0, draft.count - goal.maxMoves),
      Number(max(0n, draft.moved - (goal.budget ?? draft.moved))),
      Number(draft.moved) + movePrice * draft.count,
    ];
  }

  /** Whichever limit the plan is over is what the search then saves on. */
  #movePrice(): number {
    const { draft, goal, movePrice, allowance } = this.run;
    if (draft.count > goal.maxMoves) return Number(draft.moved);
    return allowance.isKept() ? movePrice : movePrice / 32;
  }

  #search(movePrice: number): Search {
    const terms = this.run.terms(this.level);
    return new Search(this.run.draft, {
      ...terms,
      allowance: UNLIMITED,
      prices: { ...terms.prices, move: movePrice },
    });
  }
}
