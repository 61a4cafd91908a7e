// The Standard Workload Format of the Parallel Workloads Archive: 18 numbers a line, -1 for unknown.
import { counted } from "../../model/count.js";
import type { LineReader } from "../bytes/lines.js";
import { measureOf } from "../columns/quantity.js";
import type { Intake } from "../jobs/intake.js";
import { Table } from "./table.js";

const FIELDS =
  `job submit_time wait_time run_time processors cpu_time memory requested_processors requested_time
  requested_memory status user group executable queue partition preceding_job think_time`.split(/\s+/);

export function swfReader(intake: Intake): LineReader {
  const { reading } = intake;
  const dialect = {
    id: "job",
    size: "run_time",
    measures: { run_time: measureOf("s") },
    isFixed: true,
    points: "sure",
  } as const;
  const table = new Table(intake, FIELDS, undefined, dialect);
  let unknown = 0;
  return {
    line(text, line) {
      const trimmed = text.trim();
      if (trimmed === "" || trimmed[0] === ";") return;
      const cells = trimmed.split(/\s+/).map((cell) => (/^-1(\.0+)?$/.test(cell) ? "" : cell));
      if (cells.length !== FIELDS.length) {
        intake.reject(
          `the line has ${counted(cells.length, "field")}, and the format has ${FIELDS.length}.`,
          line,
        );
      } else if (cells[table.columns.size] === "") unknown++;
      else table.row(cells, line);
    },
    end() {
      if (unknown === 0) return;
      reading.info.skipped += unknown;
      reading.notice(
        `skipped ${counted(unknown, "job")} whose ${FIELDS[table.columns.size]} is -1, meaning unknown.`,
      );
    },
  };
}
