// Feeds a file's events to a fleet, going on past those that find no room.
import type { Fleet } from "../../fleet/fleet.js";
import { type AnyFleetEvent, type JobUpdate, NoRoomError } from "../../fleet/job.js";
import type { RefusedRecord } from "../../fleet/log.js";
import { InputError, quote } from "../../model/errors.js";
import { warnOfOneTier } from "./fleet.js";
import { atLine, inputName } from "./jobs.js";

type FedEvent = AnyFleetEvent & { readonly line: number };

export class Feed {
  /** Arrivals and drains that found no room. */
  refusedJobs = 0;
  refusedDrains = 0;
  /** Events that the fleet could not make sense of. */
  skipped = 0;
  /** Refused jobs that the input still takes to be there. */
  readonly #absent = new Set<string>();

  constructor(
    readonly file: string,
    readonly skipsInvalid: boolean | undefined,
    readonly notify: (message: string) => void,
  ) {}

  /** What `apply` answers, or a refusal, or nothing if the event is left out. */
  pass<Answer>(
    event: FedEvent,
    fleet: Fleet,
    apply: (event: AnyFleetEvent) => Answer,
  ): Answer | RefusedRecord | undefined {
    if (this.#absent.size > 0 && "id" in event && this.#absent.has(event.id)) {
      const isBack = event.event === "add" || event.event === "adopt";
      if (isBack || event.event === "remove") this.#absent.delete(event.id);
      if (!isBack && fleet.machineOf(event.id) === undefined) {
        return this.#tell(
          event,
          `job ${quote(event.id)} was refused, so there is nothing to ${event.event}.`,
        );
      }
    }
    if (event.event === "addAll") for (const { id } of event.jobs) this.#absent.delete(id);
    if ("grade" in event && event.grade === 1 && fleet.start.tiers === 1) {
      warnOfOneTier(`the grade of job ${quote(event.id)}`);
    }
    try {
      // A file's row changes a job's size and its other resources alike.
      const hasUses = event.event === "resize" && (event as JobUpdate).uses !== undefined;
      return apply(hasUses ? { ...event, event: "updateJob" } : event);
    } catch (error) {
      if (error instanceof NoRoomError) return this.#refuse(event, fleet, error);
      if (!(error instanceof InputError && this.skipsInvalid)) throw atLine(error, this.file, event);
      this.skipped++;
      return this.#tell(event, `skipped: ${error.message}`);
    }
  }

  #refuse(event: FedEvent, fleet: Fleet, error: NoRoomError): RefusedRecord | undefined {
    if (event.event !== "add" && event.event !== "addAll") {
      this.refusedDrains++;
      return this.#tell(event, `${error.message} The machine stays as it was.`);
    }
    const jobs = event.event === "add" ? [event] : event.jobs;
    this.refusedJobs += jobs.length;
    for (const { id } of jobs) this.#absent.add(id);
    this.#tell(
      event,
      event.event === "add" ? error.message : `${error.message} None of its group is placed.`,
    );
    return fleet.refusal(event.event === "add" ? event : jobs, error);
  }

  #tell({ line }: FedEvent, message: string): undefined {
    this.notify(`${inputName(this.file)} line ${line}: ${message}`);
  }
}
