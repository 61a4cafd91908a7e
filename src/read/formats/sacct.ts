// Slurm's accounting listing, from `sacct` or `sacct --parsable2`.
import type { Jobs } from "../jobs.js";
import { measureOf } from "../quantity.js";
import { counted } from "../reading.js";
import { type Rows, Table } from "../table.js";

const IDS = ["JobID", "JobIDRaw"];
const SIZES = ["Elapsed", "ElapsedRaw"];
/** "123.batch", "123_4.0", or one that a narrow column has cut to "12345678.ba+". */
const STEP = /^\d+(?:[_+]\d+)?\.[\w+.]+$/;

export function isSacctHeader(names: readonly string[]): boolean {
  const marks = [...SIZES, "CPUTime", "TotalCPU", "AllocCPUS", "ExitCode"];
  return IDS.some((name) => names.includes(name)) && marks.some((name) => names.includes(name));
}

export function sacctRows(jobs: Jobs, names: readonly string[], line: number): Rows {
  const { reading } = jobs;
  reading.info.format = "sacct";
  const id = IDS.find((name) => names.includes(name));
  const size = SIZES.find((name) => names.includes(name));
  if (!size && reading.options.size === undefined) {
    throw reading.error(
      "there is no Elapsed column. Run sacct -P -o JobID,Elapsed, or choose with --size.",
      line,
    );
  }
  const table = new Table(jobs, names, line, { id, size, measure: size ? measureOf("s") : undefined });
  const stepColumn = id ? names.indexOf(id) : table.id;
  // sacct quotes nothing, so a command line may spill over into further cells.
  const width = /^(SubmitLine|Comment)$/.test(names[names.length - 1]) ? names.length : undefined;
  let steps = 0;
  return {
    row(cells, at) {
      if (STEP.test(cells[stepColumn]?.trim() ?? "")) steps++;
      else {
        // Slurm's two-part times are minutes and seconds.
        const row = cells.slice(0, width).map((cell) => cell.replace(/^\s*(\d\d:\d\d)\s*$/, "00:$1"));
        table.row(row, at);
      }
    },
    end() {
      if (steps > 0)
        reading.notice(`left out ${counted(steps, "step row")}, since a job's time covers its steps.`);
    },
  };
}
