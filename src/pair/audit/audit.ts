// The second opinion on a plan log. It keeps its own books and shares no code with the scheduler.
import { InputError } from "../../model/errors.js";
import { linesOf } from "../../model/log-lines.js";
import { parseRecord } from "../log.js";
import { Books } from "./books.js";
import { Fault } from "./fault.js";
import { checkGuarantee, type GuaranteeVerdict } from "./guarantee.js";

export type AuditResult =
  | {
      readonly ok: true;
      readonly jobs: number;
      /** Exact text. */
      readonly makespan: string;
      readonly guarantee: GuaranteeVerdict;
    }
  | {
      readonly ok: false;
      /** The first bad line, from 1. */
      readonly line: number;
      readonly message: string;
    };

/** Re-checks a plan log: every job placed once, grades, each budget, the loads, and any guarantee claimed. */
export function audit(log: string | Iterable<string>): AuditResult {
  const { books, fault } = keepBooks(linesOf(log));
  try {
    // A guarantee broken on an earlier line comes before the fault that stopped the reading.
    const guarantee = books ? checkGuarantee(books) : "none";
    if (fault || !books) throw fault ?? new Fault(1, "the log is empty. A log begins with a start record.");
    return { ok: true, jobs: books.arrivals.length, makespan: books.text(books.makespan), guarantee };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { ok: false, line: error.line, message: error.message };
  }
}

function keepBooks(lines: Iterable<string>): { books: Books | undefined; fault?: Fault } {
  let books: Books | undefined;
  let summarised = false;
  let line = 0;
  for (const text of lines) {
    line++;
    if (text.trim() === "") continue;
    try {
      const record = parseRecord(text);
      if (summarised) throw new InputError("nothing may follow the summary.");
      if (record.type === "start" && books) throw new InputError("a log has only one start record.");
      if (record.type === "start") books = new Books(record);
      else if (!books) throw new InputError("a log begins with a start record.");
      else if (record.type === "job") books.enter(record, line);
      else books.checkSummary(record);
      summarised = record.type === "summary";
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { books, fault: new Fault(line, error.message) };
    }
  }
  return { books };
}
