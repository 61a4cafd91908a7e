import { Column } from "../../model/column.js";
import type { Ledger } from "./ledger.js";
import type { Machine } from "./machine.js";

/** A job's way from its home to another machine. A new job has no home. */
export interface Step {
  readonly job: number;
  readonly from: Machine | undefined;
  readonly to: Machine;
}

/** Jobs and their destinations, in order, to be done again. */
export type Path = readonly (readonly [job: number, to: Machine])[];

/** Moves that are being tried out on a ledger. They can be taken back until they are committed. */
export class Draft {
  /** The size and count of the jobs that are away from home and need not be. */
  moved = 0n;
  count = 0;
  /** The jobs that arrive in this event. */
  arrivals: readonly number[] = [];
  /** Each move so far: the job, and where it was. */
  readonly #jobs = new Column();
  readonly #origins: (Machine | undefined)[] = [];

  constructor(readonly ledger: Ledger) {}

  /** A point to come back to. */
  get mark(): number {
    return this.#jobs.length;
  }

  /** Whether the job has to go somewhere in any case: it is new, or its machine is draining. Its move costs nothing. */
  isUnplaced(job: number): boolean {
    const home = this.ledger.homeOf(job);
    return !home || home.isDraining;
  }

  move(job: number, to: Machine): void {
    this.#origins[this.#jobs.length] = this.ledger.machineOf(job);
    this.#jobs.push(job);
    this.#shift(job, to);
  }

  undo(mark: number): void {
    for (let at = this.mark - 1; at >= mark; at--) this.#shift(this.#jobs.at(at), this.#origins[at]);
    this.#jobs.length = mark;
  }

  /** Where the jobs that moved since the mark are now. */
  since(mark: number): Path {
    const path: [number, Machine][] = [];
    for (let at = mark; at < this.mark; at++) {
      path.push([this.#jobs.at(at), this.ledger.machineOf(this.#jobs.at(at)) as Machine]);
    }
    return path;
  }

  follow(path: Path): void {
    for (const [job, to] of path) if (this.ledger.machineOf(job) !== to) this.move(job, to);
  }

  /** One step for each job that is away from home, however often it was moved. */
  steps(): Step[] {
    const { ledger } = this;
    const steps: Step[] = [];
    const machines = new Set<Machine | undefined>();
    for (let at = 0; at < this.mark; at++) machines.add(ledger.machineOf(this.#jobs.at(at)));
    for (const to of machines)
      if (to) for (const job of to.incoming) steps.push({ job, from: ledger.homeOf(job), to });
    return steps.sort((a, b) => a.job - b.job);
  }

  commit(): void {
    const { ledger } = this;
    const away: number[] = [];
    for (let at = 0; at < this.mark; at++) {
      const incoming = ledger.machineOf(this.#jobs.at(at))?.incoming;
      while (incoming?.length) away.push(incoming.pop() as number);
    }
    ledger.settleAll(away);
    this.#jobs.length = 0;
    this.moved = 0n;
    this.count = 0;
  }

  #shift(job: number, to: Machine | undefined): void {
    const { ledger } = this;
    const from = ledger.machineOf(job);
    const home = ledger.homeOf(job);
    if (from && from !== home) drop(from.incoming, job);
    if (to && to !== home) to.incoming.push(job);
    ledger.put(job, to);
    if ((from === home) === (to === home) || this.isUnplaced(job)) return;
    this.moved += from === home ? ledger.sizes.at(job) : -ledger.sizes.at(job);
    this.count += from === home ? 1 : -1;
  }
}

/** The job is nearly always the last. */
function drop(jobs: number[], job: number): void {
  if (jobs[jobs.length - 1] === job) jobs.pop();
  else jobs.splice(jobs.lastIndexOf(job), 1);
}
