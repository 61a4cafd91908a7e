// What a run of `plan --fleet` did, and its last words in each format.
import type { Fleet } from "../../../../fleet/fleet.js";
import { counted, numeral } from "../../../../model/count.js";
import type { FileInfo } from "../../../../read/index.js";
import { fleetNotices } from "../../../../show/fleet-words.js";
import { someOf } from "../../../../show/level-words.js";
import { everyRow, movesCsv } from "../../../../show/placement-csv.js";
import { writeCsv } from "../../../csv.js";
import type { Feed } from "../../../fleet-feed.js";
import { moveList } from "../../../fleet-lists.js";
import { showFleet } from "../../../fleet-view.js";
import { describeInput } from "../../../input.js";
import { shortId } from "../../../schedule-view.js";
import { printJson, warn } from "../../../terminal.js";
import type { Flags } from "./flags.js";
import { NetMoves } from "./net-moves.js";
import type { Answer } from "./output.js";

const MOST_NAMED = 5;

export class Tally {
  answers = 0;
  #hasAdopted = false;
  #jobs = 0;
  #restricted = 0;
  #known = 0;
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
    if (answer.type !== "job" && answer.type !== "adopt" && answer.type !== "refused") return;
    this.#jobs++;
    if (answer.grade < fleet.start.tiers) this.#restricted++;
    if (answer.reason === "known") this.#known++;
    if (answer.type === "adopt") this.#hasAdopted = true;
    // Only JSON names them all, so that memory otherwise follows the live jobs.
    const isNamed = this.flags.format === "json" || this.#refused.length < MOST_NAMED;
    if (answer.type === "refused" && isNamed) this.#refused.push(answer.id);
  }

  async print(fleet: Fleet, info: FileInfo): Promise<void> {
    const { format, state, dryRun } = this.flags;
    if (format !== "table") for (const notice of fleetNotices(fleet)) warn(notice);
    if (format === "jsonl") return printJson(fleet.summary());
    const { groups } = info;
    const moves = this.#net.list(fleet);
    if (format !== "csv" && this.#net.isMerged && fleet.machines[0]?.capacity !== undefined) {
      warn(
        "some jobs moved more than once, so on full machines follow the order of the log, not of the net moves.",
      );
    }
    if (format === "moves") return writeCsv(movesCsv(moves, groups));
    return showFleet(fleet, format, {
      facts: this.#facts(info),
      lines: moveList(moves, fleet.start.unit, state !== undefined && !dryRun),
      json: { moves: [...everyRow(moves, groups)], refused: this.#refused },
      hasAdopted: this.#hasAdopted,
      groups,
    });
  }

  #facts(info: FileInfo): string[][] {
    const { refusedJobs, refusedDrains, skipped } = this.feed;
    const names = someOf(this.#refused.map(shortId), MOST_NAMED, refusedJobs);
    const others = this.answers - this.#jobs;
    const read = { info: { ...info, skipped: info.skipped + skipped } };
    return [
      ...(refusedJobs > 0 ? [["No room", `for ${counted(refusedJobs, "job")}: ${names}`]] : []),
      ...(refusedDrains > 0 ? [["No room", `for ${counted(refusedDrains, "drain")}`]] : []),
      ...describeInput(this.file, read, this.#jobs, this.#restricted),
      ...(others > 0 ? [["Events", `${numeral(others)} besides those jobs' arrivals`]] : []),
      ...(this.#known > 0 ? [["State", `held ${numeral(this.#known)} of those jobs already`]] : []),
      ...(this.flags.dryRun ? [["Dry run", "nothing was stored"]] : []),
    ];
  }
}
