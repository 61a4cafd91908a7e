// Brings every machine down to one level: relieves each in turn, and then shakes the plan to find a better one.
import { type Fraction, max } from "../../model/fraction.js";
import { JobsBySize } from "../search/jobs-by-size.js";
import { Search, UNLIMITED } from "../search/search.js";
import { beyond, limitOf } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import type { Run } from "./run.js";

/** Moves to try in relieving one machine. */
const EFFORT = 300;
/** A shake takes back no more of one machine's moves than this. */
const MOST_RECALLED = 200;

/** The limits are only scored here, not imposed, since a plan that is over them can often be shaken under. */
export class Reach {
  readonly #hosts: readonly Machine[];
  #over: Machine[];

  constructor(
    readonly run: Run,
    readonly level: Fraction,
  ) {
    this.#hosts = run.draft.ledger.roster.machines;
    this.#over = beyond(run.draft.ledger, level);
  }

  /** True if it gets there within the limits. If not, the caller takes the moves back. */
  attempt(work: number): boolean {
    const { draft, goal, allowance } = this.run;
    const { mark } = draft;
    if (!this.#hasRoom() || this.#leastMoved() > (goal.budget ?? Infinity)) return false;
    let isNear = this.#relieveAll(this.run.movePrice);
    if (draft.count > goal.maxMoves) {
      const price = this.#movePrice();
      draft.undo(mark);
      isNear = this.#relieveAll(price);
    }
    this.#over = this.#over.filter((host) => !host.isWithin(this.level));
    const isReached = (): boolean => this.#over.length === 0 && allowance.isKept();
    while (isNear && work > 0 && !isReached()) work -= this.#shake();
    return isReached();
  }

  /** Makes a plan that is at this level already cheaper, unless it is within a hair of the least. */
  economise(work: number): void {
    const { draft } = this.run;
    const enough = draft.ledger.roster.round(this.#leastMoved()) * (draft.count > MOST_RECALLED ? 1.01 : 0);
    while (work > 0 && draft.ledger.roster.round(draft.moved) > enough) work -= this.#shake();
  }

  /** Whether the machines have room for the work, if it could be cut anywhere. */
  #hasRoom(): boolean {
    const room = this.run.draft.ledger.sizeOfGrade.map((size) => -size);
    for (const host of this.#hosts) room[host.tier] += limitOf(host, this.level);
    let spare = 0n;
    return room.every((own) => {
      spare += own;
      return spare >= 0n;
    });
  }

  /** What the machines' own jobs are over the level by. */
  #leastMoved(): bigint {
    const { draft } = this.run;
    const { ledger } = draft;
    return this.#hosts.reduce((sum, host) => {
      const own =
        host.load -
        ledger.sizeOf(host.incoming) +
        ledger.sizeOf(host.outgoing.filter((job) => !draft.isUnplaced(job)));
      return sum + max(0n, own - limitOf(host, this.level));
    }, 0n);
  }

  /** False if it ends too far from the level or the limits for shaking to help. */
  #relieveAll(movePrice: number): boolean {
    const search = this.#search(movePrice);
    let stuck = 0;
    return this.#over.every((host) => {
      this.run.effort.left = EFFORT;
      if (!search.relieve(host, limitOf(host, this.level))) stuck++;
      return stuck <= 4 + this.#hosts.length / 50 && this.run.draft.count < search.terms.allowance.maxMoves;
    });
  }

  /** Takes back what one or two machines gave away, perhaps forces a move, and relieves them again. Returns its work. */
  #shake(): number {
    const { run, level } = this;
    const { draft, effort } = run;
    const { ledger, mark } = draft;
    effort.left = EFFORT;
    const stuck = run.pick(this.#over.length > 0 ? this.#over : [this.#pickGiver()]);
    const from = run.random() < 0.7 ? stuck : this.#pickGiver();
    const to = run.pick(this.#hosts);
    const job = run.random() < 0.8 ? this.#pickJob(from) : -1;
    const touched = [...new Set([to, from, stuck])];
    const before = this.#score(touched);
    const search = this.#search(this.#movePrice());

    for (const host of [from, to]) {
      if (run.random() < 0.7) for (const away of this.#recallable(host)) search.move(away, host);
    }
    if (job >= 0 && to.tier <= ledger.gradeOf(job)) search.force(job, to);
    for (const host of touched) search.relieve(host, limitOf(host, level));
    for (const host of touched) {
      for (const away of this.#recallable(host))
        if (ledger.sizes.at(away) <= search.roomOn(host)) search.move(away, host);
    }

    const change =
      this.#score(touched)
        .map((after, at) => after - before[at])
        .find(Boolean) ?? 0;
    const isOverfull = (host: Machine): boolean =>
      run.goal.hasCapacities && host.incoming.length > 0 && host.load > host.weight;
    if (change > 0 || touched.some(isOverfull) || !search.terms.canBeOrdered(mark)) draft.undo(mark);
    this.#over = [...new Set([...this.#over, ...touched])].filter((host) => !host.isWithin(level));
    return EFFORT - effort.left + 10 + this.#over.length;
  }

  /** A job on a machine that has been set aside stays there. */
  #recallable({ outgoing }: Machine): number[] {
    const { draft } = this.run;
    return outgoing
      .slice(-MOST_RECALLED)
      .reverse()
      .filter((job) => !draft.ledger.isGone(job) && !draft.isUnplaced(job));
  }

  /** Most likely a machine that has given work away. */
  #pickGiver(): Machine {
    let host = this.run.pick(this.#hosts);
    for (let tries = 0; tries < 3 && host.outgoing.length === 0; tries++) host = this.run.pick(this.#hosts);
    return host;
  }

  /** A job that lives on the machine or has come to it, most likely a large one. It is -1 if there is none. */
  #pickJob(host: Machine): number {
    const { run } = this;
    const { ledger } = run.draft;
    const shelves = new JobsBySize(ledger, host);
    const jobs = [...this.#recallable(host), ...host.incoming.slice(-MOST_RECALLED)];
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
  #score(hosts: readonly Machine[]): number[] {
    const { draft, goal, movePrice } = this.run;
    const excess = hosts.reduce((sum, host) => sum + max(0n, host.load - limitOf(host, this.level)), 0n);
    return [
      draft.ledger.roster.round(excess),
      Math.max(0, draft.count - goal.maxMoves),
      draft.ledger.roster.round(max(0n, draft.moved - (goal.budget ?? draft.moved))),
      draft.ledger.roster.round(draft.moved) + movePrice * draft.count,
    ];
  }

  /** Whichever limit the plan is over is what the search then saves on. */
  #movePrice(): number {
    const { draft, goal, movePrice, allowance } = this.run;
    if (draft.count > goal.maxMoves) return draft.ledger.roster.round(draft.moved);
    return allowance.isKept() ? movePrice : movePrice / 32;
  }

  #search(movePrice: number): Search {
    const terms = this.run.terms(this.level);
    const allowance = { ...UNLIMITED, maxMoves: 2 * this.run.goal.maxMoves + 8 };
    return new Search(this.run.draft, { ...terms, allowance, prices: { ...terms.prices, move: movePrice } });
  }
}
