import { formatRecord, type JobRecord } from "../../../../pair/log.js";
import type { Decision, Placement, Scheduler } from "../../../../pair/scheduler.js";
import type { FileJob } from "../../../../read/index.js";
import { placementCsv } from "../../../../show/placement-csv.js";
import { print, writeAll } from "../../../terminal.js";

/** One of `plan`'s formats. */
export interface Output {
  arrival(job: FileJob, decision: Decision): void;
  /** What is ready to print. It is held until then because the decisions may not be on disk yet. */
  take(): string;
  end(): Promise<void>;
}

export function logOutput(scheduler: Scheduler): Output {
  let next = scheduler.count;
  let text = `${formatRecord(next > 0 ? { ...scheduler.start, resumed: next } : scheduler.start)}\n`;
  const known = (id: string, { moves, reason }: Decision): JobRecord => ({
    type: "job",
    ...(scheduler.placementOf(id) as Placement),
    moves,
    reason,
  });
  return {
    arrival({ id }, decision) {
      text += `${formatRecord(next < scheduler.count ? scheduler.record(next++) : known(id, decision))}\n`;
    },
    take() {
      const taken = text;
      text = "";
      return taken;
    },
    end: () => print([formatRecord(scheduler.summary())]),
  };
}

export function csvOutput(scheduler: Scheduler): Output {
  return {
    arrival() {},
    take: () => "",
    end: () => writeAll(placementCsv(scheduler.placements(), scheduler.start.machines)),
  };
}
