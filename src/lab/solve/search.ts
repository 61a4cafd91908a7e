// Can a policy hold one target ratio? docs/solver.md says why each pruning is sound.
import type { Fraction } from "../../model/fraction.js";
import type { Grade } from "../../pair/job.js";
import { jobsAfter } from "./jobs.js";
import { glue, type Position, START, sum } from "./position.js";
import { type Arrival, Replies } from "./replies.js";
import { type Game, Rules, type Window } from "./rules.js";
import { Table } from "./table.js";

/** The game itself, or a coarser one with fewer positions, in which a policy has a harder task. */
interface Level {
  /** Jobs up to this size stick together in the schedule, and fall apart in the optimum. */
  readonly grain: number;
  /** Whether grade-1 work comes last and moves nothing. */
  readonly sand: boolean;
}

/** A job to which no reply is safe for good. */
export interface Threat {
  readonly arrival: Arrival;
  readonly window: Window;
}

/** Unwinds the search. Every finished verdict is in the table, so starting again loses next to nothing. */
class Pause extends Error {}

export class Search {
  /** The game itself is level 0. What is held at one level is held at all before it. */
  readonly levels: readonly Level[];
  private readonly rules: Rules;
  private readonly table: Table;
  private pauseAt = Infinity;

  /** A `shallow` search looks only two jobs ahead. What it loses is lost, but what it holds is not proved. */
  constructor(
    game: Game,
    target: Fraction,
    byteLimit: number,
    private readonly shallow = false,
  ) {
    this.rules = new Rules(game, target);
    this.table = new Table(game.grid, byteLimit);
    this.levels = levelsFor(this.rules);
  }

  /** How many positions have a verdict. */
  get positions(): number {
    return this.table.size;
  }

  /** Whether a policy can hold the target, or undefined if that is still open after `count` more positions. */
  advance(count: number): boolean | undefined {
    this.pauseAt = this.table.size + count;
    try {
      return this.holds(START);
    } catch (error) {
      if (error instanceof Pause) return undefined;
      throw error;
    } finally {
      this.pauseAt = Infinity;
    }
  }

  holds(exact: Position, level = 0): boolean {
    const { grain } = this.levels[level];
    const position = {
      restricted: exact.restricted,
      first: glue(exact.first, grain),
      second: glue(exact.second, grain),
    };
    const known = this.table.get(level, position);
    if (known !== undefined) return known;
    if (level + 1 < this.levels.length && this.holds(position, level + 1)) return true;
    if (this.table.size >= this.pauseAt) throw new Pause();
    const held = this.meetsTarget(position, level) && !this.winningThreat(position, level);
    this.table.add(level, position, held);
    return held;
  }

  /** A job after which every reply loses, if there is one. */
  winningThreat(position: Position, level = 0): Threat | undefined {
    const replies = new Replies(position);
    const threats = this.threats(position, level, replies);
    const last = this.shallow && position.restricted + position.first.length + position.second.length > 0;
    const holds = (reply: Position): boolean => last || this.holds(reply, level);
    return (
      threats.find(({ arrival, window }) => !replies.reach(arrival, window.least, window.most)) ??
      threats.find(({ arrival, window }) => !replies.some(arrival, window.least, window.most, holds))
    );
  }

  private meetsTarget(position: Position, level: number): boolean {
    const { grain, sand } = this.levels[level];
    const { least, most } = this.rules.window(jobsAfter(position, this.rules.game.grid, grain)(0, 2), sand);
    const load = sum(position.second);
    return least <= load && load <= most;
  }

  /** Large jobs come first, since they end the game soonest. */
  private threats(position: Position, level: number, replies: Replies): Threat[] {
    const { rules } = this;
    const { grain, sand } = this.levels[level];
    const after = jobsAfter(position, rules.game.grid, grain);
    const threats: Threat[] = [];
    const offer = (size: number, grade: Grade): boolean => {
      const jobs = after(size, grade);
      if (!rules.keepPromise(jobs)) return false;
      const arrival = { size, grade, budget: rules.budgets[size] };
      const window = rules.window(jobs, sand);
      if (!replies.reach(arrival, window.safe, window.most)) threats.push({ arrival, window });
      return true;
    };
    // A grade-1 job is never stronger than the same work in units. They go first if sand would win here.
    const urgent = !sand && sum(position.second) < rules.window(after(0, 2), true).least;
    if (!sand && !urgent) offer(1, 1);
    for (let size = 1; offer(size, 2); size++);
    if (urgent) offer(1, 1);
    return threats.reverse();
  }
}

/** The coarsest grain is the width of the safe loads, which jobs that small cannot step over. */
function levelsFor(rules: Rules): Level[] {
  const { safe, most } = rules.window({ restricted: 0, ordinary: 0, within: 0, beyond: Infinity }, true);
  const levels: Level[] = [];
  for (let grain = most - safe + 1; grain >= 1; grain >>= 1) levels.unshift({ grain, sand: true });
  return rules.game.knows === "total" ? levels : [{ grain: 1, sand: false }, ...levels];
}
