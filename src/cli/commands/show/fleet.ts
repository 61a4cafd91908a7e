import { numeral } from "../../../model/count.js";
import { logOf } from "../../../store/fleet/archive.js";
import type { FleetStore } from "../../../store/fleet/store.js";
import { inPieces } from "../../../store/lines.js";
import { REPORTED_EVENTS, withStoredFleet } from "../../input/stored-fleet.js";
import { showFleet } from "../../output/fleet.js";
import { write } from "../../output/terminal.js";
import type { Flags } from "./flags.js";

export function showStoredFleet(state: string, { format, after, report, wait }: Flags): Promise<void> {
  return withStoredFleet(state, wait, async (store, fleet, { keeper, label, title }) => {
    if (format === "jsonl") {
      for await (const text of inPieces(after === undefined ? store.log() : decisions(store, after)))
        await write(text);
    } else {
      const facts = [["State", `${label}, as of decision ${numeral(fleet.number)}`]];
      await showFleet(fleet, format, { facts, json: { number: fleet.number } });
    }
    if (report === undefined) return;
    const { writeFleetReport } = await import("../../output/page.js");
    await writeFleetReport(report, await logOf(keeper, REPORTED_EVENTS), title);
  });
}

async function* decisions(store: FleetStore, after: number): AsyncGenerator<string> {
  for await (const record of store.decisions(after)) yield JSON.stringify(record);
}
