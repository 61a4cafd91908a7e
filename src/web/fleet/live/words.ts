import type { FleetStartRecord } from "../../../fleet/log.js";
import { printable } from "../../../model/errors.js";
import { jobNotes } from "../../../show/fleet-words.js";
import { showTier, someOf } from "../../../show/level-words.js";
import { showAmount } from "../../../show/words.js";
import type { LiveEvent } from "../../worker/fleet/live.js";

/** The job or machine that an event is about. */
export function subjectOf({ happening }: LiveEvent): string {
  if (happening.type === "addAll") return someOf(happening.jobs.map(({ id }) => id));
  return "id" in happening ? happening.id : "name" in happening ? happening.name : "The fleet";
}

/** What happened to its subject. */
export function predicateOf({ happening, was }: LiveEvent, start: FleetStartRecord): string {
  const show = (exact = "0"): string => showAmount(exact, start.unit);
  const where = printable(was?.machine ?? "");
  switch (happening.type) {
    case "job":
    case "adopt": {
      const notes = [`size ${show(happening.size)}`, ...jobNotes(happening, start)].join(", ");
      return printable(
        `${happening.type === "job" ? "arrives and goes to" : "is adopted on"} ${happening.machine} (${notes})`,
      );
    }
    case "addAll":
      return printable(`arrive together, and go to ${someOf(happening.jobs.map(({ machine }) => machine))}`);
    case "updateJob": {
      const uses = Object.entries(happening.uses ?? {}).map(([name, amount]) => `, ${name} ${amount}`);
      return printable(`changes on ${where} (size ${show(happening.size)}${uses.join("")})`);
    }
    case "updateMachine": {
      const { weight = "1", capacity } = happening;
      return `changes, and has ${capacity ? `capacity ${show(capacity)}` : `weight ${showAmount(weight)}`}`;
    }
    case "remove":
      return `leaves ${where} (size ${show(was?.size)})`;
    case "resize":
      return `changes in size from ${show(was?.size)} to ${show(happening.size)}, on ${where}`;
    case "pin":
      return `is pinned to ${where}`;
    case "unpin":
      return `is unpinned, on ${where}`;
    case "addMachine": {
      const { tier, weight, capacity } = happening;
      const size = capacity ? `capacity ${show(capacity)}` : `weight ${showAmount(weight ?? "1")}`;
      return `joins ${start.tiers > 1 ? printable(showTier(tier, start)) : "the fleet"}, with ${size}`;
    }
    case "drain":
      return "is drained, and leaves the fleet";
    case "rebalance":
      return `is rebalanced${happening.budget ? `, with a budget of ${show(happening.budget)}` : ""}`;
  }
}
