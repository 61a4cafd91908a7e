// A fleet's jobs as they stand.
import { counted } from "../../model/count.js";
import { quote } from "../../model/errors.js";
import type { FleetMachine, StandingJob } from "../../model/fleet.js";
import type { Chooser } from "../columns/chooser.js";
import type { Row } from "../columns/row.js";
import { isYes } from "../columns/rule.js";
import { Copies } from "./copies.js";
import { detached, Jobs } from "./jobs.js";
import { jobRules, statesRules } from "./rules.js";

/** A job as it stands in a file. Its size is exact text. */
export interface FileStandingJob extends StandingJob {
  readonly size: string;
  readonly line: number;
}

/** Elasticsearch's "es-1 -> 10.0.0.3 Zx3kQ9aB es-3", with an address and an id before the name, or "a -> b". */
const RELOCATING = /(?:[-=]>|→) *(?:[\da-f.:]{3,} \S+ )?(.+)$/;

export function standingJobs(
  { grades, reading }: Chooser,
  jobs = new Jobs(),
): { make(row: Row): FileStandingJob; end(): FileStandingJob[] } {
  const gradeOf = grades.readTier.bind(grades);
  const isPlacement = reading.subject === "placement";
  const mounts = mountsOf(isPlacement ? reading.options.machines : []);
  const copies = isPlacement ? new Copies(reading) : undefined;
  let relocating = 0;
  let unmounted: FileStandingJob | undefined;

  function make(row: Row): FileStandingJob {
    const { columns } = row;
    const { names, at } = columns;
    let pinned = at.pinned !== undefined && isPinned(row.text("pinned"), names[at.pinned]);
    let machine = row.text("machine");
    const target = (machine.includes(">") || machine.includes("→")) && RELOCATING.exec(machine)?.[1];
    if (target) {
      relocating++;
      [machine, pinned] = [target, true];
    }
    const path = mounts.size > 0 && at.machine === undefined ? (row.id() ?? "") : undefined;
    if (path !== undefined) machine = mountOf(path, mounts) ?? "";
    const below =
      path !== undefined && machine !== "" ? path.slice(machine.length).replace(/^\//, "") : undefined;
    const { id, size, grade, line } = jobs.make(row, gradeOf, below === undefined ? machine : "");
    const job: { -readonly [Key in keyof FileStandingJob]: FileStandingJob[Key] } = { id, size, line };
    if (grade !== undefined) job.grade = grade;
    if (machine !== "") job.machine = detached(machine);
    if (pinned) job.pinned = true;
    if (statesRules(columns)) Object.assign(job, jobRules(row));
    if (below !== undefined) {
      reading.info.columns.machine ??= reading.info.columns.id ?? "";
      // The same file on another disk has another path.
      if (job.apart === path) job.apart = below;
    } else if (path !== undefined) unmounted ??= job;
    copies?.watch(row, id, machine, below);
    return job;
  }

  function end(): FileStandingJob[] {
    if (relocating > 0)
      reading.remark(
        `${counted(relocating, "job")} on the way to another machine will count as there, and stay.`,
      );
    copies?.end();
    if (unmounted && reading.info.columns.machine !== undefined) {
      const message = `${quote(unmounted.id)} is under none of the fleet's mounts, so it and others like it are placed as new jobs. Add its disk to --fleet.`;
      reading.notice(message, unmounted.line);
    }
    return [];
  }
  return { make, end };
}

function isPinned(cell: string, column: string): boolean {
  return cell !== "" && (cell.toLowerCase() === "pinned" || isYes(cell, column, ""));
}

/** The machines that are named by a path, each under that path without a closing slash. */
function mountsOf(machines: readonly FleetMachine[] = []): Map<string, string> {
  return new Map(
    machines.filter(({ name }) => name.includes("/")).map(({ name }) => [name.replace(/\/$/, ""), name]),
  );
}

/** The deepest mount that a path is under. */
function mountOf(path: string, mounts: ReadonlyMap<string, string>): string | undefined {
  for (let end = path.length; end >= 0; end = end > 0 ? path.lastIndexOf("/", end - 1) : -1) {
    const mount = path === "" ? undefined : mounts.get(path.slice(0, end));
    if (mount !== undefined) return mount;
  }
  return undefined;
}
