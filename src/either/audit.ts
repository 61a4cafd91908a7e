import { type AuditedFleet, auditFleet } from "../fleet/audit/audit.js";
import { FLEET_LOG_VERSION } from "../fleet/log.js";
import { linesOf, peekVersion } from "../model/log-lines.js";
import { audit as auditPair, type AuditResult as Verdict } from "../pair/audit/audit.js";

/** For a fleet, `jobs` and `makespan` are as the log leaves them, and a log that passes has `fleet` too. */
export type AuditResult = Verdict & { readonly fleet?: AuditedFleet };

/** Re-checks a pair's or a fleet's plan log, given as text or as lines. docs/plan-log.md lists the checks. */
export function audit(log: string | Iterable<string>): AuditResult {
  const [version, lines] = peekVersion(linesOf(log));
  return version === FLEET_LOG_VERSION ? auditFleet(lines) : auditPair(lines);
}
