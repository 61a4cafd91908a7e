// What a run of `plan --fleet` did, and its last words in each format.

import type { Fleet } from "../../../../fleet/fleet.js";
import { counted, numeral } from "../../../../model/count.js";
import type { FileInfo } from "../../../../read/index.js";
import { fleetNotices } from "../../../../show/fleet-words.js";
import { someOf } from "../../../../show/level-words.js";
import { everyRow, movesCsv } from "../../../../show/placement-csv.js";
import { shortId } from "../../../../show/words.js";
import type { Feed } from "../../../input/feed.js";
import { describeInput } from "../../../input/jobs.js";
import { writeCsv } from "../../../output/csv.js";
import { showFleet } from "../../../output/fleet.js";
import { moveList } from "../../../output/lists.js";
import { printJson, warn } from "../../../output/terminal.js";
import { warningsField } from "../../../output/warnings.js";
import type { Answer } from "./answers.js";
import type { Flags } from "./flags.js";
import { NetMoves } from "./net-moves.js";

const MOST_NAMED = 5;
const NO_NET_MOVES = "no job that was placed before this run has to move";
const ON_THE_WAY = "--format jsonl lists each move as it was made";

export class Tally {
  answers = 0;
  #hasAdopted = false;
  #jobs = 0;
  #restricted = 0;
  #known = 0;
  #moves = 0;
  readonly #refused: string[] = [];
  readonly #net: NetMoves;

  constructor(
    readonly file: string,
    readonly flags: Flags,
    readonly feed: Feed,
  ) {
    this.#net = new NetMoves(flags.state !== undefined);
  }

  note(answer: Answer, fleet: Fleet): void {
    this.answers++;
    this.#net.note(answer);
    if (answer.type !== "refused") this.#moves += answer.moves.length;
    if (answer.type === "adopt") this.#hasAdopted = true;
    const jobs = ("jobs" in answer && answer.jobs) || ("grade" in answer ? [answer] : []);
    for (const { id, grade } of jobs) {
      this.#jobs++;
      if (grade < fleet.start.tiers) this.#restricted++;
      if (answer.reason === "known") this.#known++;
      // Only JSON names them all, so that memory otherwise follows the live jobs.
      const isNamed = this.flags.format === "json" || this.#refused.length < MOST_NAMED;
      if (answer.type === "refused" && isNamed) this.#refused.push(id);
    }
  }

  async print(fleet: Fleet, info: FileInfo): Promise<void> {
    const { format, state, dryRun } = this.flags;
    const refusals = this.#refusals().map((what) => `there was no room ${what}.`);
    if (format !== "table") for (const notice of [...refusals, ...fleetNotices(fleet)]) warn(notice);
    if (format === "jsonl") return printJson(fleet.summary());
    const { groups } = info;
    const moves = this.#net.list(fleet);
    if (format !== "csv" && this.#net.isMerged && (fleet.state.hasCapacities || fleet.usesRules)) {
      const when = fleet.usesRules ? "to keep the rules" : "on full machines";
      warn(`some jobs moved more than once, so ${when} follow the order of the log, not of the net moves.`);
    }
    // The table counts every move, so it has to say why it lists none.
    const isHidden = this.#moves > 0 && moves.length === 0;
    if (format === "moves" && isHidden) warn(`${NO_NET_MOVES}. ${ON_THE_WAY}.`);
    const hidden = [
      ...(state !== undefined || this.#hasAdopted ? [["To do", NO_NET_MOVES]] : []),
      ["Moves", `${ON_THE_WAY}; below is where the jobs end up`],
    ];
    if (format === "moves") return writeCsv(movesCsv(moves, groups));
    return showFleet(fleet, format, {
      facts: [...this.#facts(fleet, info), ...(isHidden ? hidden : [])],
      lines: moveList(moves, fleet.start.unit, state !== undefined && !dryRun),
      json: { moves: [...everyRow(moves, groups)], refused: this.#refused, ...warningsField() },
      hasAdopted: this.#hasAdopted,
      isResumed: fleet.moveCount > this.#moves,
      groups,
    });
  }

  #refusals(): string[] {
    const { refusedJobs, refusedDrains } = this.feed;
    const names = someOf(this.#refused.map(shortId), MOST_NAMED, refusedJobs);
    return [
      ...(refusedJobs > 0 ? [`for ${counted(refusedJobs, "job")}: ${names}`] : []),
      ...(refusedDrains > 0 ? [`for ${counted(refusedDrains, "drain")}`] : []),
    ];
  }

  #facts({ count }: Fleet, info: FileInfo): string[][] {
    const events = `${numeral(this.answers)} in all, which leave ${counted(count, "job")} on the machines`;
    const read = { info: { ...info, skipped: info.skipped + this.feed.skipped } };
    const isOnlyEvents = this.#jobs === 0 && this.answers > 0 && read.info.skipped === 0;
    return [
      ...this.#refusals().map((what) => ["No room", what]),
      ...(isOnlyEvents ? [] : describeInput(this.file, read, this.#jobs, this.#restricted)),
      ...(this.answers > this.#jobs ? [["Events", events]] : []),
      ...(this.#known > 0 ? [["State", `held ${numeral(this.#known)} of those jobs already`]] : []),
      ...(this.flags.dryRun ? [["Dry run", "nothing was stored"]] : []),
    ];
  }
}
