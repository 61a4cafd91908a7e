// What is done to a stored fleet's history as a whole: reading it out, and discarding its beginning.
import type { Fleet } from "../../fleet/fleet.js";
import { restoreFleet } from "../../fleet/restore.js";
import { collected, joined, numbered, through } from "./history.js";
import { type Lines, linesOfRecords, type Past } from "./journal.js";
import type { Keeper } from "./keeper.js";
import { Keys } from "./keys.js";

/** A plan log with at least this many of the latest events, if so many are kept. */
export function logOf(keeper: Keeper, events = Infinity): Promise<Lines> {
  return keeper.use("read", ({ fleet }, past) =>
    joined([JSON.stringify(fleet.start)], past.fromCheckpoint(Math.max(0, fleet.number - events))),
  );
}

export function discard(keeper: Keeper, choose: (fleet: Fleet) => number): Promise<void> {
  return keeper.use("write", async (replica, visit) => {
    const { fleet } = replica;
    const number = choose(fleet);
    if (number <= (await discardedOf(visit))) return;
    replica.keys ??= await Keys.at(fleet.number, visit);
    const keyed = replica.keys.upTo(number, fleet.number);
    const then = number === fleet.number ? fleet : await fleetAt(number, fleet, visit);
    function* checkpoint(): Generator<object> {
      for (const record of then.checkpoint()) {
        yield record.type === "checkpoint" && keyed.length > 0 ? { ...record, keyed } : record;
      }
    }
    await visit.cut(number, linesOfRecords(checkpoint()));
  });
}

/** The number of the last decision that is gone already. */
async function discardedOf(past: Past): Promise<number> {
  for await (const line of past.after(0)) {
    const record = numbered(line);
    if (record) return record.type === "checkpoint" ? record.number : 0;
  }
  return 0;
}

async function fleetAt(number: number, { start }: Fleet, past: Past): Promise<Fleet> {
  return restoreFleet([
    JSON.stringify(start),
    ...(await collected(through(past.fromCheckpoint(number), number))),
  ]);
}
