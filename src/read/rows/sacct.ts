// Slurm's accounting listing, from `sacct` or `sacct --parsable2`.
import { counted } from "../../model/count.js";
import { quote } from "../../model/errors.js";
import { columnsNamed } from "../columns/names.js";
import { measureOf } from "../columns/quantity.js";
import type { Intake } from "../jobs/intake.js";
import { type Rows, Table } from "./table.js";

const IDS = ["JobID", "JobIDRaw"];
const SIZES = ["Elapsed", "ElapsedRaw"];
/** "123.batch", "123_4.0", or one that a narrow column has cut to "12345678.ba+". */
const STEP = /^\d+(?:[_+]\d+)?\.[\w+.]+$/;
/** Plain numbers that count something, by the sacct manual. Other times and sizes are printed with their units. */
const MEASURES: [names: string, unit: string][] = [
  ["Elapsed ElapsedRaw CPUTimeRAW PlannedCPURAW ResvCPURAW", "s"],
  ["TimelimitRaw", "min"],
  ["MaxRSS AveRSS MaxVMSize AveVMSize MaxDiskRead AveDiskRead MaxDiskWrite AveDiskWrite", "B"],
];

const TELLTALES = "ElapsedRaw JobIDRaw AllocCPUS NCPUS CPUTime TotalCPU MaxRSS NodeList Partition".split(" ");

/** Known by Slurm's own spelling, or failing that by two columns that little else has. */
export function isSacctHeader(names: readonly string[]): boolean {
  if (among(names, IDS).length === 0) return false;
  const isSpelled = (wanted: string[]): boolean => wanted.some((name) => names.includes(name));
  return (isSpelled(IDS) && isSpelled(SIZES)) || among(names, TELLTALES).length >= 2;
}

function among(names: readonly string[], wanted: readonly string[]): string[] {
  return wanted.flatMap((name) => columnsNamed(names, name)).map((at) => names[at]);
}

/** A listing whose header was rewritten is read as any table, which counts a job's time again for each step. */
export function noticingSteps(table: Table, names: readonly string[]): Rows {
  const column = names.indexOf(among(names, IDS)[0]);
  if (column < 0) return table;
  return {
    row(cells, line, faults) {
      if (/\d\.(batch|extern)\s*$/.test(cells[column] ?? "")) {
        table.intake.reading.noticeOnce(
          "Slurm's steps are counted as jobs. To leave them out, add --input-format sacct.",
          line,
        );
      }
      table.row(cells, line, faults);
    },
  };
}

export function sacctRows(intake: Intake, names: readonly string[], line: number): Rows {
  const { reading } = intake;
  reading.info.format = "sacct";
  const [id] = among(names, IDS);
  const [size] = among(names, SIZES);
  if (!size && reading.options.size === undefined) {
    throw reading.error(
      "there is no Elapsed column. Run sacct -P -o JobID,Elapsed, or choose with --size.",
      line,
    );
  }
  const measures = new Map(
    MEASURES.flatMap(([columns, unit]) =>
      among(names, columns.split(" ")).map((name) => [name, measureOf(unit)] as const),
    ),
  );
  const table = new Table(intake, names, line, { id, size, measures, isFixed: true });
  const stepColumn = id ? names.indexOf(id) : table.columns.id[0];
  const [partition] = columnsNamed(names, "Partition");
  // sacct quotes nothing, so a command line may spill over into further cells.
  const width = /^(SubmitLine|Comment)$/i.test(names[names.length - 1]) ? names.length : undefined;
  let steps = 0;
  let lastJob = "";
  return {
    row(cells, at, faults) {
      const job = cells[stepColumn]?.trim() ?? "";
      // An id that is cut before its point starts like its job's. A step has no partition.
      const isCutStep =
        /^\d[\d_]*\+$/.test(job) && lastJob.startsWith(job.slice(0, -1)) && !cells[partition]?.trim();
      if (job === lastJob && job.endsWith("+") && !(isCutStep && partition !== undefined)) {
        intake.reject(
          `the id ${quote(job)} is cut short, so jobs and steps look alike. Run sacct with -P.`,
          at,
        );
      } else if (isCutStep || STEP.test(job)) steps++;
      else {
        lastJob = job;
        // Slurm's two-part times are minutes and seconds.
        const row = cells.slice(0, width).map((cell) => cell.replace(/^\s*(\d\d:\d\d)\s*$/, "00:$1"));
        table.row(row, at, faults);
      }
    },
    end() {
      if (steps > 0)
        reading.remark(`left out ${counted(steps, "step row")}, since a job's time covers its steps.`);
    },
  };
}
