// A plan log as input: what happened, without what was decided.
import { parseFleetRecord } from "../../../fleet/log.js";
import { InputError } from "../../../model/errors.js";
import { parseRecord } from "../../../pair/log.js";
import type { Fields } from "../../columns/fields.js";
import { measureOf } from "../../columns/quantity.js";
import type { Records } from "../records.js";

export function isLogStart(fields: Fields): boolean {
  return fields.type === "start" && "version" in fields;
}

export class LogReader {
  #start: Fields | undefined;
  #hasEvents = false;

  constructor(readonly records: Records) {}

  record(fields: Fields, text: string, line: number): void {
    const { reading } = this.records.intake;
    const isFleet = reading.subject === "events" && (this.#start ?? fields).version === 2;
    try {
      if (fields.type === "start") this.#begin(fields);
      if (fields.type !== "job") (isFleet ? parseFleetRecord : parseRecord)(text);
    } catch (error) {
      throw reading.locate(error, line);
    }
    if (reading.subject === "events") this.#addEvent(fields, isFleet, line);
    else if (fields.type === "job") this.records.add(fields, line);
  }

  #begin(start: Fields): void {
    const { records } = this;
    const { subject } = records.intake.reading;
    // A log has each job where it first went, which need not be where it is.
    if (subject === "placement" || subject === "machines") {
      throw new InputError("this is a plan log. To get its placement, use tierfit show with --format csv.");
    }
    if (this.#start && start.unit !== this.#start.unit) {
      throw new InputError("a second plan log starts here, in another unit. Read the two apart.");
    }
    this.#start = start;
    const measure = measureOf(String(start.unit));
    records.dialect = { ...records.dialect, isFixed: true, measures: new Map([["size", measure]]) };
    records.intake.reading.remark(
      "this is a plan log: its jobs are read, but not where they were put. To see that, use tierfit show.",
    );
  }

  #addEvent({ type, grade, ...fields }: Fields, isFleet: boolean, line: number): void {
    // A checkpoint only repeats the history before it, unless that was discarded.
    if (type === "start" || type === "summary" || type === "checkpoint") return;
    if (type === "held" && this.#hasEvents) return;
    this.#hasEvents ||= type !== "held";
    const arrival = fields.jobs ? "addAll" : "add";
    const event = type === "job" || type === "refused" ? arrival : type === "held" ? "adopt" : type;
    // The last grade meant any machine, and still does on a fleet with more tiers.
    const isAny = grade === (isFleet ? this.#start?.tiers : 2);
    this.records.add({ ...fields, ...(isFleet && { event }), grade: isAny ? "" : grade }, line);
  }
}
