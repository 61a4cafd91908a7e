import type { Fleet } from "../../../fleet/fleet.js";
import type { FleetPlacement } from "../../../fleet/job.js";
import type { AnyHappening, FleetStartRecord, RefusedRecord } from "../../../fleet/log.js";
import { formatAmount, sumOf } from "../../../model/amount.js";
import { fleetFacts, jobNotes } from "../../../show/fleet-words.js";
import { gaugeOf, showShare } from "../../../show/level-words.js";
import { fleetCsv } from "../../../show/placement-csv.js";
import type { RebalanceTask } from "../../../show/rebalance-report.js";
import { nearest } from "../../../show/words.js";
import { type Found, type Query, search } from "../search.js";
import { nextMove, type Point, thinned } from "../series.js";
import type { Board, JobRow } from "./board.js";
import { History, type Levels, machinesIn, type SizedMove } from "./history.js";
import { type Inspection, Inspector, type VerdictRow } from "./inspector.js";

/** What is true of the whole log. */
export interface LiveOverview {
  readonly start: FleetStartRecord;
  /** How many events came before the log's first, and how many it holds. */
  readonly earlier: number;
  readonly events: number;
  readonly refused: number;
  readonly jobs: number;
  readonly moved: string;
  readonly guaranteed: boolean;
  readonly facts: readonly string[][];
  readonly end: LiveFrame;
  readonly series: Readonly<Record<"fullest" | "fair" | "ceiling", readonly Point[]>>;
}

/** The fleet after a step, and the event that led to it. */
export interface LiveFrame {
  readonly step: number;
  readonly board: Board;
  /** One for each further resource that the machines limit. */
  readonly limits: readonly Board[];
  readonly levels: Levels;
  readonly credit: string;
  readonly event: LiveEvent | undefined;
  readonly previousMove: number | undefined;
  readonly nextMove: number | undefined;
}

export interface LiveEvent {
  readonly step: number;
  readonly happening: AnyHappening;
  readonly was: FleetPlacement | undefined;
  readonly reason: string;
  readonly moved: string;
  readonly moveCount: number;
  /** The first few. */
  readonly moves: readonly SizedMove[];
}

const LISTED_MOVES = 20;

/** A live fleet as it stands, as `rebalance` would be given it. */
export function taskOf(fleet: Fleet): RebalanceTask {
  const { tiers, tierNames, tolerance, unit } = fleet.start;
  const options = {
    machines: fleet.describedMachines(),
    tiers: tierNames ?? tiers,
    tolerance: showShare(tolerance),
  };
  return { jobs: [...fleet.placements()], options, unit };
}

/** A live fleet's log, which answers the page's questions in pieces small enough to draw. */
export class LivePlan {
  readonly #log: string;
  readonly #history: History;
  readonly #placements: readonly FleetPlacement[];
  readonly #inspector: Inspector;
  readonly overview: LiveOverview;

  constructor(log: string) {
    this.#log = log;
    this.#history = new History(log);
    const { fleet, steps, levels, refused } = this.#history;
    this.#placements = [...fleet.placements()];
    const series = (key: keyof LiveOverview["series"]): Point[] =>
      thinned(
        levels.map((level) => level[key]),
        Number,
      );
    this.overview = {
      start: fleet.start,
      earlier: fleet.number - steps.length,
      events: steps.length,
      refused: refused.length,
      jobs: fleet.count,
      moved: fleet.exact.moved,
      guaranteed: fleet.guaranteed,
      facts: fleetFacts(fleet),
      end: this.frame(steps.length),
      series: { fullest: series("fullest"), fair: series("fair"), ceiling: series("ceiling") },
    };
    this.#inspector = new Inspector(taskOf(fleet), this.overview.end.board.machines);
  }

  frame(step: number): LiveFrame {
    const { fleet, steps } = this.#history;
    const { start } = fleet;
    const levels = this.#history.levels[step];
    const machines = this.#history.machinesAt(step);
    const total = machines.reduce((sum, { standings }) => sum + nearest(standings[0].load), 0);
    const gauge = gaugeOf(
      fleet.state.hasCapacities,
      total,
      machines.map(({ weight }) => weight),
    );
    const { unit, tolerance } = start;
    const board = { name: "size", machines, tiers: start, unit, gauge, ideal: levels.ideal, tolerance };
    const limit = { unit: undefined, gauge: { hasCapacities: true, whole: 1 }, ideal: undefined };
    return {
      step,
      board,
      limits: this.#history
        .limitsAt(step)
        .map(([name, machines]) => ({ ...board, ...limit, name, machines })),
      levels,
      credit: formatAmount(levels.credit),
      event: step === 0 ? undefined : this.#event(step),
      previousMove: nextMove(steps, step, -1),
      nextMove: nextMove(steps, step, 1),
    };
  }

  #event(step: number): LiveEvent {
    const { record, moves, was } = this.#history.steps[step - 1];
    const { moves: _, reason, ...happening } = record;
    const moved = sumOf(moves.map(({ size }) => size));
    return {
      step,
      happening,
      was,
      reason,
      moved,
      moveCount: moves.length,
      moves: moves.slice(0, LISTED_MOVES),
    };
  }

  /** An event is found by any job or machine that it touches. */
  events(query: Query): Found<LiveEvent> {
    return search(
      this.#history.steps,
      query,
      (step) => [
        "id" in step.record ? step.record.id : undefined,
        ...step.moves.map(({ id }) => id),
        ...machinesIn(step),
      ],
      (_, index) => this.#event(index + 1),
    );
  }

  refusals(query: Query): Found<RefusedRecord> {
    return search(
      this.#history.refused,
      query,
      ({ id }) => [id],
      (record) => record,
    );
  }

  jobs(query: Query): Found<JobRow> {
    return search(
      this.#placements,
      query,
      ({ id, machine }) => [id, machine],
      (job) => ({ ...job, notes: jobNotes(job, this.overview.start) }),
    );
  }

  inspect(id: string): Inspection {
    return this.#inspector.inspect(id);
  }

  verdicts(id: string, query: Query): Found<VerdictRow> {
    return this.#inspector.verdicts(id, query);
  }

  placementFile(): Blob {
    return new Blob([...fleetCsv(this.#placements, this.overview.start.tiers)]);
  }

  logFile(): Blob {
    // The page's copy spells "<" as an escape.
    const lines = this.#log.trimEnd().split("\n");
    return new Blob(
      lines.map((line) => `${line.includes("\\u003c") ? JSON.stringify(JSON.parse(line)) : line}\n`),
    );
  }
}
