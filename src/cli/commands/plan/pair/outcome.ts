// What a run of `plan` did, and its last words in each format.
import { sumOf } from "../../../../model/amount.js";
import { counted, numeral } from "../../../../model/count.js";
import { formatRecord } from "../../../../pair/log.js";
import { DEFAULT_MACHINES } from "../../../../pair/options.js";
import type { Placement, Scheduler } from "../../../../pair/scheduler.js";
import type { FileJob, JobStream } from "../../../../read/index.js";
import { everyRow, movesCsv } from "../../../../show/placement-csv.js";
import { PRICE_OF_GUARANTEE } from "../../../../show/reasons.js";
import { showAmount } from "../../../../show/words.js";
import { describeInput } from "../../../input/jobs.js";
import { writeCsv } from "../../../output/csv.js";
import { MOST_ROWS, moveList, type SizedMove } from "../../../output/lists.js";
import { showSchedule } from "../../../output/pair.js";
import { print, warn } from "../../../output/terminal.js";
import { warningsField } from "../../../output/warnings.js";
import type { PlanFlags } from "../flags.js";
import type { Planner } from "./state.js";

export class Outcome {
  /** The jobs of this run whose decisions stand, new or known. */
  jobs = 0;
  /** The schedule's jobs whose decisions stand. It has more only if a write failed. */
  saved = 0;
  #restricted = 0;
  readonly #ids: string[] = [];

  constructor(
    readonly file: string,
    readonly input: JobStream,
    readonly planner: Planner,
  ) {}

  note(jobs: readonly FileJob[]): void {
    this.saved = this.planner.scheduler.count;
    for (const { id, grade } of jobs) {
      if (++this.jobs <= MOST_ROWS) this.#ids.push(id);
      if (grade === 1) this.#restricted++;
    }
  }

  print(scheduler: Scheduler, format: PlanFlags["format"]): Promise<void> {
    if (format === "jsonl") return print([formatRecord(scheduler.summary())]);
    const { before, keeps } = this.planner;
    const { groups } = this.input.info;
    const { machines, unit } = scheduler.start;
    const moves = scheduler.netMoves(before);
    const between = (names: readonly string[]): SizedMove[] =>
      moves.map((move) => ({ ...move, from: names[move.from - 1], to: names[move.to - 1] }));
    if (format === "moves") {
      if (before === 0)
        warn("no job was placed before this run, so none has to move. --format csv places them all.");
      return writeCsv(
        movesCsv(machines.join() === DEFAULT_MACHINES.join() ? moves : between(machines), groups),
      );
    }
    if (format !== "table")
      return showSchedule(scheduler, format, {
        groups,
        json: { moves: [...everyRow(moves, groups)], ...warningsField() },
      });
    return showSchedule(scheduler, format, {
      aboutMoves: this.#aboutMoves(scheduler),
      facts: this.#facts(scheduler, moves.length),
      lines: moveList(between(machines.map((name, at) => `${at + 1} ${name}`)), unit, keeps === "state"),
      listed: { ids: this.#ids, count: this.jobs },
    });
  }

  #aboutMoves(scheduler: Scheduler): string[] {
    const { policy, machines, unit } = scheduler.start;
    let count = 0;
    const price: string[] = [];
    for (const { moves, reason } of scheduler.decisionsThatMove(this.planner.before)) {
      count += moves.length;
      if (policy !== "fit" || !PRICE_OF_GUARANTEE.test(reason)) continue;
      for (const { id } of moves) price.push((scheduler.placementOf(id) as Placement).size);
    }
    if (count === 0) return [];
    const made = `this run made ${counted(count, "move")} as the jobs arrived; --format jsonl lists each`;
    if (price.length === 0) return [made];
    return [
      made,
      `${showAmount(sumOf(price), unit)} moved as the price of the guarantee, to keep room on ${machines[0]} in case restricted work follows`,
      ...(this.#restricted === 0 ? ["if no work is ever restricted, --fleet 2 does not pay that price"] : []),
    ];
  }

  #facts({ count }: Scheduler, displaced: number): string[][] {
    const { before, keeps } = this.planner;
    const added = count - before;
    const state = `${counted(before, "job")} before this run, ${numeral(added)} new, ${numeral(this.jobs - added)} given again`;
    const toDo =
      displaced > 0
        ? `move ${counted(displaced, "earlier job")}, as listed below`
        : "no earlier job has to move";
    return [
      ...describeInput(this.file, this.input, this.jobs, this.#restricted),
      ...(before > 0
        ? [
            ["State", state],
            ["To do", toDo],
          ]
        : []),
      ...(keeps === "dry run" ? [["Dry run", "nothing was stored"]] : []),
    ];
  }
}
