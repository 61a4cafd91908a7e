// The second opinion on a fleet's plan log. It keeps its own books and shares no code with the fleet.
import { formatAmount, parseSum } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import {
  type AnyFleetRecord,
  type CheckpointRecord,
  type FleetStartRecord,
  parseFleetRecord,
} from "../log.js";
import { checkRefusal } from "./arrivals.js";
import { Books } from "./books.js";
import { checkCheckpoint, checkHeld, checkSummary, openAt } from "./claims.js";
import { enterEvent } from "./events.js";
import { lowerBound, makespan, overCapacity } from "./levels.js";

/** What a fleet's log that passes has shown. Amounts are exact text. */
export interface AuditedFleet {
  /** How many events were checked, and how many came before a checkpoint that the log starts from. */
  readonly events: number;
  readonly earlierEvents: number;
  readonly refused: number;
  /** The rest describe the fleet as the log leaves it. */
  readonly machines: number;
  readonly lowerBound: string;
  readonly moved: string;
  readonly overCapacity: readonly string[];
  /** Only where a job or a limit bound the fleet to rules: how many jobs break one in the end. */
  readonly violations?: number;
}

type FleetAuditResult =
  | {
      readonly ok: true;
      readonly jobs: number;
      readonly makespan: string;
      readonly guarantee: "held" | "none";
      readonly fleet: AuditedFleet;
    }
  | { readonly ok: false; readonly line: number; readonly message: string };

export function auditFleet(lines: Iterable<string>): FleetAuditResult {
  let auditor: Auditor | undefined;
  let line = 0;
  let last = 1;
  try {
    for (const text of lines) {
      line++;
      if (text.trim() === "") continue;
      last = line;
      const record = parseFleetRecord(text);
      if (auditor) auditor.take(record);
      else if (record.type === "start") auditor = new Auditor(record);
      else break;
    }
    if (auditor) return auditor.finish();
    throw new InputError("a log begins with a start record.");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ok: false, line: last, message: error.message };
  }
}

class Auditor {
  readonly #start: FleetStartRecord;
  #books: Books;
  #previous: AnyFleetRecord["type"] = "start";
  /** The checkpoint whose jobs are being listed. One that opens the log is taken on trust. */
  #listing: { checkpoint: CheckpointRecord; awaited: number; isOpening: boolean } | undefined;
  #earlierEvents = 0;
  #refused = 0;

  constructor(start: FleetStartRecord) {
    if (start.resumed) throw new InputError("this is the output of a resumed run. Audit its state file.");
    if (start.tierNames && start.tierNames.length !== start.tiers) {
      throw new InputError(`the log has ${start.tiers} tiers, but ${start.tierNames.length} names for them.`);
    }
    parseSum(start.tolerance, "tolerance");
    this.#start = start;
    this.#books = new Books(start);
  }

  take(record: AnyFleetRecord): void {
    const books = this.#books;
    const listing = this.#listing;
    if (this.#previous === "summary") throw new InputError("nothing may follow the summary.");
    if (record.type === "start") throw new InputError("a log has only one start record.");
    if (record.type === "held" && listing) {
      if (listing.isOpening) books.hold(record);
      else checkHeld(books, listing.checkpoint, record);
      listing.awaited--;
    } else if (record.type === "held" || listing) {
      throw new InputError("a checkpoint is followed by a held record for each of its jobs, and no more.");
    } else if (record.type === "checkpoint") this.#beginListing(record);
    else if (record.type === "summary") checkSummary(books, record);
    else if (record.type === "refused") {
      checkRefusal(books, record);
      this.#refused++;
    } else enterEvent(books, record);

    this.#previous = record.type;
    if (this.#listing?.awaited !== 0) return;
    checkCheckpoint(this.#books, this.#listing.checkpoint);
    this.#listing = undefined;
  }

  finish(): FleetAuditResult {
    if (this.#listing) throw new InputError("the log ends in the middle of a checkpoint.");
    const books = this.#books;
    return {
      ok: true,
      jobs: books.count,
      makespan: formatAmount(makespan(books)),
      guarantee: books.keepsReserve && !books.wereBound ? "held" : "none",
      fleet: {
        events: books.number - this.#earlierEvents,
        earlierEvents: this.#earlierEvents,
        refused: this.#refused,
        machines: books.machines.size,
        lowerBound: formatAmount(lowerBound(books)),
        moved: books.text(books.moved),
        overCapacity: overCapacity(books),
        ...(books.wereBound && { violations: books.rules.violations }),
      },
    };
  }

  #beginListing(checkpoint: CheckpointRecord): void {
    const isOpening = this.#previous === "start";
    this.#listing = { checkpoint, awaited: checkpoint.jobs, isOpening };
    if (!isOpening) return;
    this.#books = openAt(this.#start, checkpoint);
    this.#earlierEvents = checkpoint.number;
  }
}
