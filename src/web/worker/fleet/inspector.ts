// One job at a time: where its copies are, and why it may or may not use each machine.
import type { StandingJob } from "../../../model/fleet.js";
import { explainer } from "../../../rebalance/explain.js";
import type { Verdict } from "../../../rebalance/result.js";
import { choicesInWords, copiesOf, findJob, verdictInWords } from "../../../show/explanation.js";
import type { RebalanceTask } from "../../../show/rebalance-report.js";
import { type Found, type Query, search } from "../search.js";
import type { MachineRow } from "./board.js";

export interface Copy {
  readonly id: string;
  readonly machine: string | undefined;
  readonly zone: string | undefined;
}

export interface Inspection {
  /** The job itself comes first. */
  readonly copies: readonly Copy[];
  readonly choices: string;
  readonly hasZones: boolean;
}

export interface VerdictRow extends Pick<Verdict, "machine" | "allowed"> {
  readonly zone: string | undefined;
  readonly words: readonly [verdict: string, why: string];
}

/** It reads the placement only once a job is asked about, which most readers never do. */
export class Inspector {
  readonly #task: RebalanceTask;
  readonly #zones: ReadonlyMap<string | undefined, string | undefined>;
  #explain: ReturnType<typeof explainer> | undefined;

  constructor(task: RebalanceTask, machines: readonly MachineRow[]) {
    this.#task = task;
    this.#zones = new Map(machines.map(({ name, zone }) => [name, zone]));
  }

  inspect(id: string): Inspection {
    const job = findJob(this.#task, id);
    const copyOf = ({ id, machine }: StandingJob): Copy => ({ id, machine, zone: this.#zones.get(machine) });
    const copies = [job, ...copiesOf(this.#task.jobs, job)].map(copyOf);
    const hasZones = [...this.#zones.values()].some((zone) => zone !== undefined);
    return { copies, hasZones, choices: choicesInWords(this.#verdicts(id)) };
  }

  /** Its own machine first, and then those that it may use. */
  verdicts(id: string, query: Query): Found<VerdictRow> {
    const rank = ({ current, allowed }: Verdict): number => (current ? 0 : allowed ? 1 : 2);
    const rows = this.#verdicts(id)
      .sort((a, b) => rank(a) - rank(b))
      .map((verdict) => ({
        ...verdict,
        zone: this.#zones.get(verdict.machine),
        words: verdictInWords(verdict),
      }));
    return search(
      rows,
      query,
      ({ machine, zone, words }) => [machine, zone, ...words],
      (row) => row,
    );
  }

  #verdicts(id: string): Verdict[] {
    this.#explain ??= explainer(this.#task.jobs, this.#task.options);
    return this.#explain(id);
  }
}
