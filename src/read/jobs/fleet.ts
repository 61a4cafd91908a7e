// A fleet's rows: jobs as they stand, and events.
import type { FleetEvent } from "../../fleet/job.js";
import { InputError, quote } from "../../model/errors.js";
import type { RebalanceLimits, StandingJob } from "../../model/fleet.js";
import { type Chooser, reportColumns } from "../columns/chooser.js";
import { type Row, spareOf } from "../columns/row.js";
import { isYes } from "../columns/rule.js";
import type { Maker } from "./intake.js";
import { detached, Jobs, requireId } from "./jobs.js";
import { machineOf } from "./machines.js";

/** A job as it stands in a file. Its size is exact text. */
export interface FileStandingJob extends StandingJob {
  readonly size: string;
  readonly line: number;
}

export type FileEvent = FleetEvent & { readonly line: number };

const EVENTS = [
  "add",
  "adopt",
  "remove",
  "resize",
  "pin",
  "unpin",
  "addMachine",
  "drain",
  "rebalance",
] as const;
const BY_LETTERS = new Map(EVENTS.map((event) => [event.toLowerCase(), event]));

export function standingJobs({ grades }: Chooser, jobs = new Jobs()): { make(row: Row): FileStandingJob } {
  const gradeOf = grades.readTier.bind(grades);
  return {
    make(row) {
      const { names, at } = row.columns;
      const pinned = at.pinned !== undefined && isPinned(row.text("pinned"), names[at.pinned]);
      const machine = row.text("machine");
      const { id, size, grade, line } = jobs.make(row, gradeOf);
      const job: { -readonly [Key in keyof FileStandingJob]: FileStandingJob[Key] } = { id, size, line };
      if (grade !== undefined) job.grade = grade;
      if (machine !== "") job.machine = detached(machine);
      if (pinned) job.pinned = true;
      return job;
    },
  };
}

function isPinned(cell: string, column: string): boolean {
  return cell !== "" && (cell.toLowerCase() === "pinned" || isYes(cell, column, ""));
}

export function events(chooser: Chooser): Maker<FileEvent> {
  const { reading } = chooser;
  const jobs = new Jobs();
  const standing = standingJobs(chooser, jobs);

  function eventOf(row: Row): FileEvent {
    const { columns, line } = row;
    const event = kindOf(row.text("event"));
    const name = (): string => row.text("name") || row.text("machine") || (row.id() ?? "");
    switch (event) {
      case "add":
      case "adopt": {
        requireId(row.id());
        const { machine, ...job } = standing.make(row);
        reportColumns(reading, columns);
        if (event === "adopt") {
          if (machine === undefined) throw new InputError("adopt needs the job's machine.");
          return { event, ...job, machine };
        }
        if (!columns.dialect.isFixed) noticeIgnored(row);
        return { event: "add", ...job };
      }
      case "resize":
        return { event, id: requireId(row.id()), size: row.size(), line };
      case "addMachine":
        noticeSpare(row, event);
        return { event, ...machineOf(row, name(), row.text("tier") || gradeCell(row), chooser), line };
      case "drain":
        if (name() === "") throw new InputError("drain needs the machine's name.");
        return { event, name: name(), line };
      case "rebalance":
        noticeSpare(row, event);
        return { event, ...limitsOf(row, chooser), line };
      default:
        return { event, id: requireId(row.id()), line };
    }
  }

  /** Where there is no column for a machine's tier, it stands in that for a job's grade. */
  function gradeCell(row: Row): string {
    return reading.options.restrict === undefined ? row.textAt(row.columns.grade) : "";
  }

  function noticeIgnored(row: Row): void {
    if (row.text("machine") !== "") {
      reading.noticeOnce(
        "add ignores a job's machine. For a job that is there already, use adopt.",
        row.line,
      );
    }
    if (row.text("tier") !== "" && row.columns.grade < 0) {
      reading.noticeOnce("add ignores a tier. To keep a job to some tiers, give it a grade.", row.line);
    }
  }

  /** All that these events may have is optional, so a misspelt budget or weight would not be missed. */
  function noticeSpare({ columns, cells, line }: Row, event: string): void {
    for (const at of columns.dialect.isFixed ? [] : spareOf(columns)) {
      if (cells[at] === 0 || cells[at])
        reading.noticeOnce(`${event} ignores ${quote(columns.names[at])}.`, line);
    }
  }

  return {
    make(row) {
      if (row.columns.at.event === undefined) return { event: "add", ...standing.make(row) };
      // The fleet knows which ids are live, and memory must not follow those that have gone.
      jobs.forget();
      const key = row.text("key");
      return key === "" ? eventOf(row) : { ...eventOf(row), key: detached(key) };
    },
  };
}

function kindOf(cell: string): FleetEvent["event"] {
  const event = BY_LETTERS.get(cell) ?? BY_LETTERS.get(cell.toLowerCase().replace(/[\s_.-]/g, ""));
  if (event || cell === "") return event ?? "add";
  throw new InputError(`event ${quote(cell)} is not known. Use ${EVENTS.join(", ")}.`);
}

function limitsOf(row: Row, { amounts }: Chooser): RebalanceLimits {
  const { at, size } = row.columns;
  const budgetAt = row.text("budget") === "" ? size : (at.budget ?? size);
  const [share, tolerance] = [row.textAt(budgetAt), row.text("tolerance")].map((text) =>
    text.replace(",", "."),
  );
  const budget = share.endsWith("%") ? share : amounts.read(row, budgetAt, "budget");
  const maxMoves = row.text("maxMoves");
  if (!/^(\d{1,15}(\.0+)?)?$/.test(maxMoves)) {
    throw new InputError(`max moves is ${quote(maxMoves)}. It must be a whole number.`);
  }
  return {
    ...(budget && { budget }),
    ...(tolerance && { tolerance }),
    ...(maxMoves && { maxMoves: Number(maxMoves) }),
  };
}
