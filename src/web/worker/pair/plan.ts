import { formatAmount, parseSum } from "../../../model/amount.js";
import { compare, fraction, times, toNumber } from "../../../model/fraction.js";
import { runTrial, type Trial, usablePolicies } from "../../../pair/compare.js";
import type { Job, Move } from "../../../pair/job.js";
import type { JobRecord, StartRecord, SummaryRecord } from "../../../pair/log.js";
import { type Optimum, optimum } from "../../../pair/optimum.js";
import type { PolicyName } from "../../../pair/policies/built-in.js";
import type { Placement, Scheduler } from "../../../pair/scheduler.js";
import { placementCsv } from "../../../show/placement-csv.js";
import { type Found, type Query, search } from "../search.js";
import { nextMove, type Point } from "../series.js";
import { type Block, blocksAt } from "./blocks.js";
import { Timeline } from "./timeline.js";

/** What is true of the whole plan. Text amounts are exact; numbers are for drawing. */
export interface Overview {
  readonly start: StartRecord;
  readonly summary: SummaryRecord;
  readonly sum: number;
  readonly restricted: number;
  readonly moves: number;
  readonly best: Pick<Optimum, "proven" | "exact">;
  /** The makespan that the guarantee allows. Too low, if anything, when the optimum is unproven. */
  readonly ceiling: string | undefined;
  /** The greatest amount that a chart has to show. */
  readonly peak: number;
  readonly series: readonly (readonly Point[])[];
  readonly policies: readonly PolicyName[];
}

/** The schedule after a step, and the arrival that led to it. */
interface Frame {
  readonly step: number;
  readonly loads: readonly string[];
  readonly blocks: readonly Block[];
  readonly arrival: Arrival | undefined;
  readonly previousMove: number | undefined;
  readonly nextMove: number | undefined;
}

export interface Arrival extends Omit<JobRecord, "moves"> {
  readonly budget: string;
  readonly moved: string;
  readonly moveCount: number;
  readonly largestMoves: readonly (Move & { readonly size: string })[];
}

export type PlacedRow = Placement & { readonly step: number; readonly moves: number };

const OPTIMUM_SECONDS = 1;
const LISTED_MOVES = 4;
/** A job below this share of the chart's height would be a hairline. */
const TINY = 1 / 120;

export function quickOptimum(jobs: Iterable<Job>): Optimum {
  return optimum(jobs, { timeLimit: OPTIMUM_SECONDS });
}

/** A finished plan, which answers the page's questions in pieces small enough to draw. */
export class Plan {
  readonly #scheduler: Scheduler;
  readonly #timeline: Timeline;
  readonly #best: Optimum;
  readonly #moveCounts: Uint32Array;
  readonly overview: Overview;

  constructor(scheduler: Scheduler, best?: Optimum) {
    const records = [...scheduler.records()];
    const timeline = new Timeline(records);
    this.#scheduler = scheduler;
    this.#timeline = timeline;
    this.#best = best ?? quickOptimum(records);
    this.#moveCounts = new Uint32Array(records.length);
    for (const { moves } of records) for (const { id } of moves) this.#moveCounts[timeline.indexOf(id)]++;

    const { start, loads } = scheduler;
    const ceiling = ceilingOf(start, this.#best);
    const series = [timeline.series(1), timeline.series(2)];
    const limits = [ceiling ?? 0, start.capacity ?? 0].map((amount) => toNumber(parseSum(amount, "limit")));
    this.overview = {
      start,
      summary: scheduler.summary(),
      sum: loads[0] + loads[1],
      restricted: records.filter(({ grade }) => grade === 1).length,
      moves: this.#moveCounts.reduce((sum, count) => sum + count, 0),
      best: { proven: this.#best.proven, exact: this.#best.exact },
      ceiling,
      peak: Math.max(...limits, ...series.flat().map(({ value }) => value)),
      series,
      policies: usablePolicies({ capacity: start.capacity, total: start.total }),
    };
  }

  frame(step: number): Frame {
    const timeline = this.#timeline;
    return {
      step,
      loads: timeline.loadsAt(step),
      blocks: blocksAt(timeline, step, this.overview.peak * TINY),
      arrival: step === 0 ? undefined : this.#arrival(step),
      previousMove: nextMove(timeline.records, step, -1),
      nextMove: nextMove(timeline.records, step, 1),
    };
  }

  #arrival(step: number): Arrival {
    const timeline = this.#timeline;
    const { moves, ...record } = timeline.records[step - 1];
    const migration = parseSum(this.#scheduler.start.migration, "migration");
    return {
      ...record,
      budget: formatAmount(times(migration, parseSum(record.size, "size"))),
      moved: timeline.movedAt(step),
      moveCount: moves.length,
      largestMoves: moves
        .map((move) => ({ move, index: timeline.indexOf(move.id) }))
        .sort((a, b) => timeline.sizes[b.index] - timeline.sizes[a.index])
        .slice(0, LISTED_MOVES)
        .map(({ move, index }) => ({ ...move, size: timeline.records[index].size })),
    };
  }

  /** The final placement. */
  jobs(query: Query): Found<PlacedRow> {
    const { records } = this.#timeline;
    const machines = this.#timeline.machinesAt(records.length);
    return search(
      records,
      query,
      ({ id }) => [id],
      ({ id, size, grade }, index) => ({
        id,
        size,
        grade,
        machine: machines[index],
        step: index + 1,
        moves: this.#moveCounts[index],
      }),
    );
  }

  /** The same jobs and options under another policy. */
  trial(policy: PolicyName): Trial {
    const { capacity, total, migration, tolerance = "0" } = this.#scheduler.start;
    return runTrial(this.#timeline.records, { capacity, total, migration, tolerance, policy }, this.#best);
  }

  placementFile(): Blob {
    return new Blob([...placementCsv(this.#scheduler.placements(), this.#scheduler.start.machines)]);
  }

  logFile(): Blob {
    return new Blob([this.#scheduler.save()]);
  }
}

function ceilingOf({ guarantee, capacity, total = "0" }: StartRecord, best: Optimum): string | undefined {
  if (guarantee === undefined) return undefined;
  const half = times(parseSum(total, "total"), fraction(1n, 2n));
  const reference = parseSum(capacity ?? best.exact.lowerBound, "capacity");
  const larger = compare(half, reference) > 0 ? half : reference;
  return formatAmount(times(parseSum(guarantee, "guarantee"), larger));
}
