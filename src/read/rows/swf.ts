// The Standard Workload Format of the Parallel Workloads Archive: 18 numbers a line, -1 for unknown.
import { counted } from "../../model/count.js";
import type { LineReader } from "../bytes/lines.js";
import { measureOf } from "../columns/quantity.js";
import type { Intake } from "../jobs/intake.js";
import { Seen } from "../jobs/seen.js";
import { Table } from "./table.js";

const FIELDS =
  `job submit_time wait_time run_time processors cpu_time memory requested_processors requested_time
  requested_memory status user group executable queue partition preceding_job think_time`.split(/\s+/);

const STATUS = FIELDS.indexOf("status");
/** The format's kilobytes are those of the systems that it logs: 1,024 bytes. */
const MEASURES = new Map(
  FIELDS.map((name) => [
    name,
    name.endsWith("time") ? measureOf("s") : name.endsWith("memory") ? measureOf("KiB") : undefined,
  ]),
);

export function swfReader(intake: Intake): LineReader {
  const { reading } = intake;
  const dialect = { id: "job", size: "run_time", measures: MEASURES, isFixed: true, points: "sure" } as const;
  const table = new Table(intake, FIELDS, undefined, dialect);
  const whole = new Seen();
  let unknown = 0;
  let parts = 0;

  /** A job that was swapped out has a line for all of it, and then one with status 2, 3 or 4 for each part. */
  function repeatsJob(cells: readonly string[], line: number): boolean {
    const isKnown = whole.lineOf(cells[0]) !== undefined;
    if (/^[234]$/.test(cells[STATUS])) return isKnown;
    if (!isKnown) whole.add(cells[0], line);
    return false;
  }

  return {
    line(text, line) {
      const trimmed = text.trim();
      if (trimmed === "" || trimmed[0] === ";") return;
      const fields = trimmed.split(/\s+/);
      const cells = fields.slice(0, FIELDS.length).map((cell) => (/^-1(\.0+)?$/.test(cell) ? "" : cell));
      if (fields.length > FIELDS.length)
        reading.noticeOnce(`fields after the first ${FIELDS.length} are ignored.`, line);
      if (fields.length < FIELDS.length) {
        intake.reject(
          `the line has ${counted(cells.length, "field")}, and the format has ${FIELDS.length}.`,
          line,
        );
      } else if (repeatsJob(cells, line)) parts++;
      else if (cells[table.columns.size] === "") unknown++;
      else table.row(cells, line);
    },
    end() {
      if (parts > 0)
        reading.notice(`left out ${counted(parts, "partial run")}, since a job's own line covers them.`);
      if (unknown === 0) return;
      reading.info.skipped += unknown;
      reading.notice(
        `skipped ${counted(unknown, "job")} whose ${FIELDS[table.columns.size]} is -1, meaning unknown.`,
      );
    },
  };
}
