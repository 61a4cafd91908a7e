import type { StandingJob } from "../../../model/fleet.js";
import { parseLayout, type Tiers } from "../../../model/layout.js";
import type { Rebalanced, RebalanceMove, RebalanceOptions } from "../../../rebalance/result.js";
import { fateOf, findJob } from "../../../show/explanation.js";
import { jobNotes } from "../../../show/fleet-words.js";
import { drainedTag } from "../../../show/level-words.js";
import { fleetCsv, movesCsv } from "../../../show/placement-csv.js";
import { jobsAfter, type RebalanceReport, realMoves } from "../../../show/rebalance-report.js";
import { rebalanceFacts, rebalanceProblems } from "../../../show/rebalance-words.js";
import { resourceVerdict } from "../../../show/resource-words.js";
import { type Holder, type Resource, resourcesOf, zonesOf } from "../../../show/resources.js";
import { nearest } from "../../../show/words.js";
import { type Found, type Query, search } from "../search.js";
import type { Board, JobRow, MachineRow } from "./board.js";
import { type Inspection, Inspector, type VerdictRow } from "./inspector.js";

/** What is true of the whole rebalance. */
export interface RebalanceOverview
  extends Pick<Rebalanced, "total" | "moved" | "exact">,
    Pick<RebalanceOptions, "budget" | "maxMoves" | "minSize" | "atOnce"> {
  /** One for each resource, the size first. */
  readonly boards: readonly ResourceBoard[];
  /** The same, with each zone taken as one machine. Empty without zones. */
  readonly zones: readonly Board[];
  /** How many moves each wave has. */
  readonly waves: readonly number[];
  readonly jobs: number;
  /** The machines that hold a pinned job. */
  readonly anchored: readonly string[];
  readonly facts: readonly string[][];
  readonly inputFacts: readonly string[][];
  readonly problems: readonly string[];
}

export interface ResourceBoard extends Board, Pick<Resource, "makespanBefore" | "makespan"> {
  readonly verdict: string;
}

export type MoveRow = RebalanceMove & { readonly order: number };
export type When = "before" | "after";

/** A finished rebalance, which answers the page's questions in pieces small enough to draw. */
export class RebalancePlan {
  readonly #report: RebalanceReport;
  readonly #moves: readonly MoveRow[];
  readonly #ends: readonly StandingJob[];
  /** The jobs' places in the order that they are listed, since no move tells of a new job. */
  readonly #newFirst: readonly number[];
  readonly #inspectors: Readonly<Record<When, Inspector>>;
  readonly overview: RebalanceOverview;

  constructor(report: RebalanceReport) {
    const { jobs, options, result } = report;
    const { total, moved, exact, machines } = result;
    const { budget, maxMoves, minSize, atOnce } = options;
    const { machines: _, ...tiers } = parseLayout({
      machines: machines.length > 0 ? machines : 1,
      tiers: options.tiers,
    });
    const resources = resourcesOf(report);
    const boards = resources.map((resource) => {
      const { makespanBefore, makespan } = resource;
      const board = boardOf(resource, tiers, (at) => {
        const { tier, zone } = machines[at];
        return { tier, zone, tag: drainedTag(machines[at]) };
      });
      return { ...board, makespanBefore, makespan, verdict: resourceVerdict(resource) };
    });
    const { counts, byZone } = zonesOf(result, resources);
    const zones =
      counts.length < 2 ? [] : byZone.map((zoned) => boardOf(zoned, { tiers: 1 }, () => ({ tier: 1 })));
    const waves = Array<number>(result.waves ?? 0).fill(0);
    for (const { wave } of result.moves) if (wave) waves[wave - 1]++;

    const isNew = (at: number): number => Number(jobs[at].machine === undefined);
    this.#report = report;
    this.#moves = realMoves(report).map((move, at) => ({ ...move, order: at + 1 }));
    this.#ends = jobsAfter(report);
    this.#newFirst = [...jobs.keys()].sort((a, b) => isNew(b) - isNew(a));
    // A machine that the plan leaves empty is still one of the fleet.
    const after = { jobs: this.#ends, options: { ...options, machines: options.machines ?? machines } };
    this.#inspectors = {
      before: new Inspector(report, boards[0].machines),
      after: new Inspector(after, boards[0].machines),
    };
    this.overview = {
      ...{ total, moved, exact, budget, maxMoves, minSize, atOnce, boards, zones, waves },
      jobs: jobs.length,
      anchored: [...new Set(jobs.flatMap(({ pinned, machine }) => (pinned && machine) || []))],
      facts: rebalanceFacts(report, resources),
      inputFacts: report.facts ?? [],
      problems: rebalanceProblems(result, resources),
    };
  }

  moves(query: Query, wave?: number): Found<MoveRow> {
    return search(
      wave === undefined ? this.#moves : this.#moves.filter((move) => move.wave === wave),
      query,
      ({ id, from, to }) => [id, from, to],
      (move) => move,
    );
  }

  jobs(query: Query): Found<JobRow> {
    const ends = this.#ends;
    return search(
      this.#newFirst,
      query,
      (at) => [ends[at].id, ends[at].machine],
      (at) => {
        const { id, size, machine } = ends[at];
        const from = this.#report.jobs[at].machine;
        const origin = from === undefined ? ["new job"] : from === machine ? [] : [`moved from ${from}`];
        const notes = [...origin, ...jobNotes(ends[at], this.overview.boards[0].tiers)];
        return { id, size: `${size}`, machine, notes };
      },
    );
  }

  inspect(id: string, when: When): Inspection & { readonly fate: string } {
    const fate = fateOf(findJob(this.#report, id), this.#report.result);
    return { ...this.#inspectors[when].inspect(id), fate };
  }

  verdicts(id: string, query: Query, when: When): Found<VerdictRow> {
    return this.#inspectors[when].verdicts(id, query);
  }

  movesFile(): Blob {
    const { groups, options } = this.#report;
    return new Blob([...movesCsv(this.#moves, groups, true, options.atOnce !== undefined)]);
  }

  placementFile(): Blob {
    const { groups, units } = this.#report;
    return new Blob([...fleetCsv(this.#ends, this.overview.boards[0].tiers.tiers, groups, units)]);
  }
}

function boardOf(
  resource: Resource,
  tiers: Tiers,
  about: (at: number) => Pick<MachineRow, "tier" | "zone" | "tag">,
): Board {
  const { name, unit, gauge, levelled, shortfall, lowerBound, exact } = resource;
  const rowOf = ({ name, weight, before, after }: Holder, at: number): MachineRow => ({
    ...about(at),
    name,
    weight,
    standings: [before, after].map((standing) => ({ ...standing, level: nearest(standing.level) })),
  });
  const ideal = levelled && !shortfall ? lowerBound : undefined;
  return {
    name,
    machines: resource.machines.map(rowOf),
    tiers,
    unit,
    gauge,
    ideal,
    tolerance: exact.tolerance,
  };
}
