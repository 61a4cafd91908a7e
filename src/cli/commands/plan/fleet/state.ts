import type { Fleet } from "../../../../fleet/fleet.js";
import type { AnyFleetEvent } from "../../../../fleet/job.js";
import type { FileInfo } from "../../../../read/index.js";
import { rebalance } from "../../../../rebalance/rebalance.js";
import { checkSameUnit } from "../../../../store/agreement.js";
import { logOf } from "../../../../store/fleet/archive.js";
import { isRefusal } from "../../../../store/fleet/keeper.js";
import type { FleetSettings } from "../../../../store/fleet/open.js";
import { hasKey, plansFor } from "../../../../store/fleet/plans.js";
import { REPORTED_EVENTS, type StoredFleet } from "../../../input/stored-fleet.js";
import type { Planner } from "./planner.js";

export async function inStore(
  stored: StoredFleet,
  settings: FleetSettings,
  input: { readonly info: FileInfo },
): Promise<Planner> {
  const { keeper } = stored;
  const planner: { -readonly [Name in keyof Planner]: Planner[Name] } = {
    fleet: await stored.open(settings),
    async turn(work, events) {
      try {
        // Bad limits fail again in the turn, where the error gets its line.
        const [plan] = await plansFor(keeper, events, ({ jobs, options }) => rebalance(jobs, options)).catch(
          (error: unknown) => (isRefusal(error) ? [] : Promise.reject(error)),
        );
        return await keeper.turn({ hasKeys: events.some(hasKey) }, (turn) => {
          const { fleet } = turn;
          planner.fleet = fleet;
          return work((event) => turn.apply(withUnitChecked(event, fleet), plan), fleet);
        });
      } catch (error) {
        // The failed turn's decisions are in that fleet, but perhaps not in the store.
        const reloaded = await keeper.use("read", ({ fleet }) => fleet).catch(() => undefined);
        if (reloaded) planner.fleet = reloaded;
        else planner.isAhead = true;
        throw error;
      }
    },
    async *log() {
      yield* await logOf(keeper, REPORTED_EVENTS);
    },
    close: () => keeper.close(),
  };

  /** On a pipe, the first size may come long after the first event. */
  function withUnitChecked(event: AnyFleetEvent, fleet: Fleet): AnyFleetEvent {
    const hasSize = "size" in event && event.size !== undefined && event.size !== "0";
    if (hasSize) checkSameUnit(stored.label, fleet.start.unit, input.info.unit ?? settings.unit);
    return event;
  }
  return planner;
}
