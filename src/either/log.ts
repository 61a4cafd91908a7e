import type { AnyFleetRecord } from "../fleet/log.js";
import { formatRecord as formatPairRecord, type LogRecord } from "../pair/log.js";

/** One line of a plan log of either version, without its line end. */
export function formatRecord(record: LogRecord | AnyFleetRecord): string {
  return record.type === "job" && !("number" in record) ? formatPairRecord(record) : JSON.stringify(record);
}
