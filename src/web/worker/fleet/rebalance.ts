import type { StandingJob } from "../../../model/fleet.js";
import { parseGrade, parseLayout } from "../../../model/layout.js";
import type { Rebalanced, RebalanceMove, RebalanceOptions } from "../../../rebalance/result.js";
import { jobNotes } from "../../../show/fleet-words.js";
import { fleetCsv, movesCsv } from "../../../show/placement-csv.js";
import type { RebalanceReport } from "../../../show/rebalance-report.js";
import { rebalanceFacts, rebalanceProblems } from "../../../show/rebalance-words.js";
import { resourcesOf } from "../../../show/resources.js";
import { nearest } from "../../../show/words.js";
import { type Found, type Query, search } from "../search.js";
import type { Board, JobRow } from "./board.js";

/** What is true of the whole rebalance. */
export interface RebalanceOverview
  extends Pick<Rebalanced, "makespanBefore" | "makespan" | "total" | "moved" | "exact">,
    Pick<RebalanceOptions, "budget" | "maxMoves" | "minSize"> {
  readonly board: Board;
  readonly jobs: number;
  readonly facts: readonly string[][];
  readonly problems: readonly string[];
}

/** A job on the machine that it ends on, with the one that it was on. */
type End = StandingJob & Omit<JobRow, "notes"> & { readonly from: string | undefined };

export type MoveRow = RebalanceMove & { readonly order: number };

/** A finished rebalance, which answers the page's questions in pieces small enough to draw. */
export class RebalancePlan {
  readonly #groups: RebalanceReport["groups"];
  /** With the sizes that the jobs really have, whatever `minSize` counts them as. */
  readonly #moves: readonly RebalanceMove[];
  readonly #ends: readonly End[];
  /** As they are listed, since no move tells of a new job. */
  readonly #newFirst: readonly End[];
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
      from: job.machine,
    }));
    this.#newFirst = this.#ends.toSorted((a, b) => Number(!b.from) - Number(!a.from));
    const sizes = new Map(this.#ends.map(({ id, size }) => [id, size]));
    this.#moves = result.moves.map((move) => ({ ...move, size: sizes.get(move.id) as string }));
    const resources = resourcesOf(report);
    const [{ gauge }] = resources;
    this.overview = {
      ...{ makespanBefore, makespan, total, moved, exact, budget, maxMoves, minSize },
      board: { machines, tiers, unit, gauge, ideal: result.lowerBound, tolerance: exact.tolerance },
      jobs: this.#ends.length,
      facts: rebalanceFacts(report, resources),
      problems: rebalanceProblems(result, resources),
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

  jobs(query: Query): Found<JobRow> {
    const { tiers } = this.overview.board;
    const origin = ({ from, machine }: End): string[] =>
      from === undefined ? ["new job"] : from === machine ? [] : [`moved from ${from}`];
    return search(
      this.#newFirst,
      query,
      ({ id, machine }) => [id, machine],
      (job) => ({ ...job, notes: [...origin(job), ...jobNotes(job, tiers)] }),
    );
  }

  movesFile(): Blob {
    return new Blob([...movesCsv(this.#moves, this.#groups, true)]);
  }

  placementFile(): Blob {
    return new Blob([...fleetCsv(this.#ends, this.overview.board.tiers.tiers, this.#groups)]);
  }
}
