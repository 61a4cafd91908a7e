import type { StandingJob } from "../../../fleet/job.js";
import { parseGrade, parseLayout } from "../../../fleet/layout.js";
import type { Rebalanced, RebalanceMove, RebalanceOptions } from "../../../fleet/rebalance/result.js";
import { jobNotes } from "../../../show/fleet-words.js";
import { fleetCsv, movesCsv } from "../../../show/placement-csv.js";
import type { RebalanceReport } from "../../../show/rebalance-report.js";
import { rebalanceFacts, rebalanceGauge, rebalanceProblems } from "../../../show/rebalance-words.js";
import { nearest } from "../../../show/words.js";
import { type Found, type Query, search } from "../search.js";
import type { Board, JobRow } from "./board.js";

/** What is true of the whole rebalance. */
export interface RebalanceOverview
  extends Pick<Rebalanced, "makespanBefore" | "makespan" | "total" | "moved" | "exact">,
    Pick<RebalanceOptions, "budget" | "maxMoves" | "minSize"> {
  readonly board: Board;
  readonly jobs: number;
  readonly hasRequired: boolean;
  readonly facts: readonly string[][];
  readonly problems: readonly string[];
}

export type MoveRow = RebalanceMove & { readonly order: number };

/** A finished rebalance, which answers the page's questions in pieces small enough to draw. */
export class RebalancePlan {
  readonly #groups: RebalanceReport["groups"];
  /** With the sizes that the jobs really have, whatever `minSize` counts them as. */
  readonly #moves: readonly RebalanceMove[];
  /** Each job with the machine that it ends on. */
  readonly #ends: readonly (StandingJob & Omit<JobRow, "notes"> & { readonly isNew: boolean })[];
  readonly overview: RebalanceOverview;

  constructor(report: RebalanceReport) {
    const { jobs, options, result, unit } = report;
    const { makespanBefore, makespan, total, moved, exact } = result;
    const { budget, maxMoves, minSize } = options;
    const machines = result.machines.map(({ name, tier, weight, drained, before, after }) => ({
      name,
      tier,
      weight,
      standings: [before, after].map((standing) => ({ ...standing, level: nearest(standing.level) })),
      tag: drained ? "drained" : undefined,
    }));
    const { machines: _, ...tiers } = parseLayout({
      machines: machines.length > 0 ? machines : 1,
      tiers: options.tiers,
    });
    const ends = new Map(result.placements.map(({ id, machine }) => [id, machine]));
    this.#groups = report.groups;
    this.#ends = Array.from(jobs, (job) => ({
      ...job,
      size: `${job.size}`,
      grade: parseGrade(job, tiers),
      machine: ends.get(job.id),
      isNew: job.machine === undefined,
    }));
    const sizes = new Map(this.#ends.map(({ id, size }) => [id, size]));
    this.#moves = result.moves.map((move) => ({ ...move, size: sizes.get(move.id) as string }));
    const gauge = rebalanceGauge(result);
    this.overview = {
      ...{ makespanBefore, makespan, total, moved, exact, budget, maxMoves, minSize },
      board: { machines, tiers, unit, gauge, ideal: result.lowerBound, tolerance: exact.tolerance },
      jobs: this.#ends.length,
      hasRequired: result.moves.some(({ required }) => required),
      facts: rebalanceFacts(result, unit, (budget ?? maxMoves) !== undefined),
      problems: rebalanceProblems(result, unit),
    };
  }

  moves(query: Query): Found<MoveRow> {
    return search(
      this.#moves,
      query,
      ({ id, from, to }) => [id, from, to],
      (move, index) => ({ ...move, order: index + 1 }),
    );
  }

  /** New jobs come first, since no move tells of them. */
  jobs(query: Query): Found<JobRow> {
    const { tiers } = this.overview.board;
    return search(
      this.#ends.toSorted((a, b) => Number(b.isNew) - Number(a.isNew)),
      query,
      ({ id, machine }) => [id, machine],
      (job) => ({ ...job, notes: [...(job.isNew ? ["new"] : []), ...jobNotes(job, tiers)] }),
    );
  }

  movesFile(): Blob {
    return new Blob([...movesCsv(this.#moves, this.#groups, true)]);
  }

  placementFile(): Blob {
    return new Blob([...fleetCsv(this.#ends, this.overview.board.tiers.tiers, this.#groups)]);
  }
}
