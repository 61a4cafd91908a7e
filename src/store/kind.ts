import { closeSync } from "node:fs";
import { FLEET_LOG_VERSION } from "../fleet/log.js";
import { peekVersion } from "../model/log-lines.js";
import { isUrl } from "./address.js";
import { allLines, chunksOf } from "./lines.js";
import { openRegular } from "./lock.js";

/** Whether a state is a fleet's rather than a pair's. A file that cannot be read is left for its opener to explain. */
export function holdsFleet(address: string): boolean {
  if (isUrl(address)) return true;
  let descriptor: number | undefined;
  try {
    descriptor = openRegular(address, "read");
    return peekVersion(allLines(chunksOf(descriptor)))[0] === FLEET_LOG_VERSION;
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
