import { NOWHERE, type NumberedMachine, type Problem } from "./problem/problem.js";
import { loadsOf } from "./problem/resources.js";
import { ProblemView } from "./problem/view.js";

/** Where the jobs are at one moment, in exact amounts. It begins at the start, and shares nothing with the search. */
export class Placement extends ProblemView {
  readonly places: Int32Array;
  /** By resource and then by machine. */
  readonly loads: bigint[][];
  readonly #spreadGained = new Map<number, number>();

  constructor(problem: Problem) {
    super(problem);
    this.places = problem.homes.slice();
    this.loads = problem.resources.map((resource) => loadsOf(resource, this.places));
  }

  machineOf(job: number): NumberedMachine | undefined {
    return this.places[job] === NOWHERE ? undefined : this.problem.machines[this.places[job]];
  }

  spreadOn(job: number, { index }: NumberedMachine): number {
    const gained = this.#spreadGained.get(this.spreadKey(job, index)) ?? 0;
    return this.spreadAtHome(job, index) + gained - Number(this.places[job] === index);
  }

  lacking(job: number, { index }: NumberedMachine): string | undefined {
    return this.problem.resources.find(
      ({ isLimited, amounts, weights }, at) =>
        isLimited && this.loads[at][index] + amounts.at(job) > weights[index],
    )?.name;
  }

  /** The job takes room on its new machine, and keeps what it had on the old until `leave`. */
  arrive(job: number, to: number): void {
    this.places[job] = to;
    this.#tally(job, to, 1);
  }

  leave(job: number, from: number): void {
    this.#tally(job, from, -1);
  }

  #tally(job: number, machine: number, sign: number): void {
    const { resources } = this.problem;
    for (let at = 0; at < resources.length; at++) {
      const amount = resources[at].amounts.at(job);
      this.loads[at][machine] += sign > 0 ? amount : -amount;
    }
    if (!this.spreadOf(job)) return;
    const key = this.spreadKey(job, machine);
    this.#spreadGained.set(key, sign + (this.#spreadGained.get(key) ?? 0));
  }
}
