// A fleet's events.
import type { AnyFleetEvent, FleetEvent } from "../../fleet/job.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob, RebalanceLimits } from "../../model/fleet.js";
import type { Chooser } from "../columns/chooser.js";
import { flattened, isFields } from "../columns/fields.js";
import { reportColumns } from "../columns/jobs.js";
import { labelsIn } from "../columns/labels.js";
import { MEMBER, typed } from "../columns/names.js";
import { Row } from "../columns/row.js";
import { Unused } from "../columns/unused.js";
import type { Maker } from "./intake.js";
import { detached, Jobs, requireId } from "./jobs.js";
import { machineOf } from "./machines.js";
import { standingJobs } from "./placement.js";
import { resourcesOf } from "./rules.js";

export type FileEvent = FleetEvent & { readonly line: number };
/** With the kinds that the released `FileEvent` does not have. */
export type AnyFileEvent = AnyFleetEvent & { readonly line: number };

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
  "addAll",
  "updateJob",
  "updateMachine",
] as const;
const BY_LETTERS = new Map(EVENTS.map((event) => [event.toLowerCase(), event]));

export function events(chooser: Chooser): Maker<AnyFileEvent> {
  const { reading } = chooser;
  const unused = new Unused(reading);
  const jobs = new Jobs();
  const standing = standingJobs(chooser, jobs);

  function eventOf(row: Row): AnyFileEvent {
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
      case "resize": {
        const uses = resourcesOf(row, "uses");
        return { event, id: requireId(row.id()), size: row.size(), ...(uses && { uses }), line };
      }
      case "addMachine":
        noticeSpare(row, event);
        return { event, ...machineOf(row, name(), row.text("tier") || gradeCell(row), chooser), line };
      case "addAll":
        return { event, jobs: membersOf(row), line };
      case "updateJob": {
        noticeSpare(row, event);
        const size = row.textAt(columns.size) === "" ? undefined : row.size();
        const uses = resourcesOf(row, "uses") ?? (isEmptied(row, "uses") ? {} : undefined);
        return { event, id: requireId(row.id()), ...(size && { size }), ...(uses && { uses }), line };
      }
      case "updateMachine": {
        noticeSpare(row, event);
        const { has, ...machine } = machineOf(row, name(), "", chooser);
        const removed = columns.resources.filter(
          ({ at, field }) => field === "has" && row.cells[at] === null,
        );
        const limits = { ...Object.fromEntries(removed.map(({ name }) => [name, null])), ...has };
        if (row.text("tier") !== "")
          throw new InputError("a machine's tier cannot change. Add another, and drain it.");
        return {
          event,
          ...(isEmptied(row, "labels") && { labels: [] }),
          ...machine,
          ...(Object.keys(limits).length > 0 && { has: limits }),
          line,
        };
      }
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

  function membersOf({ columns, cells, line }: Row): FleetJob[] {
    const list = cells[columns.names.indexOf("jobs")];
    if (!Array.isArray(list) || !list.every(isFields)) {
      throw new InputError('addAll needs a JSON list of objects as its "jobs".');
    }
    return list.map((member) => {
      const fields = { ...flattened(member), event: "add" };
      const row = new Row(
        chooser.forRecord(Object.keys(fields), columns.dialect),
        Object.values(fields),
        line,
      );
      unused.watch(row);
      const { event: _event, line: _line, ...job } = eventOf(row) as AnyFileEvent & FleetJob;
      return job;
    });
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
  function noticeSpare(row: Row, event: string): void {
    const { dialect, names, spare } = row.columns;
    for (const at of dialect.isFixed ? [] : spare) {
      const isRead =
        isEmptied(row, names[at]) || (event === "rebalance" && names[at].startsWith("tolerances."));
      if (isRead || !(row.cells[at] === 0 || row.cells[at])) continue;
      reading.noticeOnce(
        `${event} ignores ${quote(names[at])}. To pass over it, add --ignore ${typed(names[at])}.`,
        row.line,
      );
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

/** Whether JSON gives the field as [] or {}, which differs from leaving it out. */
function isEmptied({ columns, cells }: Row, field: string): boolean {
  const cell = cells[columns.names.indexOf(field)];
  return typeof cell === "object" && cell !== null && Object.keys(cell).length === 0;
}

function kindOf(cell: string): AnyFleetEvent["event"] {
  const event = BY_LETTERS.get(cell) ?? BY_LETTERS.get(cell.toLowerCase().replace(/[\s_.-]/g, ""));
  if (event || cell === "") return event ?? "add";
  throw new InputError(`event ${quote(cell)} is not known. Use ${EVENTS.join(", ")}.`);
}

function limitsOf(row: Row, { amounts }: Chooser): RebalanceLimits {
  const { names, dialect, size, amounts: own } = row.columns;
  const inSize = row.text("budget") === "" && size >= 0;
  const column = inSize ? { at: size, sizes: amounts.sizes(names[size], dialect, "budget") } : own.budget;
  const shareAt = (at = -1): string => row.textAt(at).replace(",", ".");
  const budget = shareAt(column?.at).endsWith("%") ? shareAt(column?.at) : row.amountAt(column);
  const tolerance = shareAt(row.columns.at.tolerance);
  const tolerances = names.flatMap((name, at) => {
    const [, field, resource] = MEMBER.exec(name) ?? [];
    return field === "tolerances" && shareAt(at) !== "" ? [[resource, shareAt(at)]] : [];
  });
  const level = row.text("level");
  const [maxMoves, atOnce] = [
    wholeIn(row.text("maxMoves"), "max moves"),
    wholeIn(row.text("atOnce"), "at once"),
  ];
  return {
    ...(budget && { budget }),
    ...(tolerance && { tolerance }),
    ...(maxMoves && { maxMoves: Number(maxMoves) }),
    ...(level && { level: labelsIn(level) }),
    ...(tolerances.length > 0 && { tolerances: Object.fromEntries(tolerances) }),
    ...(atOnce && { atOnce: Number(atOnce) }),
  };
}

function wholeIn(cell: string, what: string): string {
  if (/^(\d{1,15}(\.0+)?)?$/.test(cell)) return cell;
  throw new InputError(`${what} is ${quote(cell)}. It must be a whole number.`);
}
