import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { counted, numeral } from "../../model/count.js";
import { printable } from "../../model/errors.js";
import { showAmount, showRatio } from "../../show/words.js";
import { usePlan } from "../remote.js";
import type { Overview } from "../worker/plan.js";
import { Report } from "./report.js";

/** The report of the plan log that is inside the page. */
export function EmbeddedReport({ log }: { log: string }): VNode {
  const { plan, problem } = usePlan(useMemo(() => ({ log }), [log]));
  return (
    <>
      <h1 class="id">{document.title}</h1>
      {problem ? (
        <p class="warning">The plan inside this page cannot be shown: {problem.message}</p>
      ) : (
        <p class="lead">{plan ? settingOf(plan.overview) : "Replaying the plan…"}</p>
      )}
      {plan && <Report plan={plan} />}
    </>
  );
}

function settingOf({ start, summary, restricted }: Overview): string {
  const jobs = `${counted(summary.jobs, "job")}, ${numeral(restricted)} restricted`;
  const total = start.total === undefined ? "" : ` · total ${showAmount(start.total, start.unit)}`;
  return `${jobs}${total} · policy ${printable(start.policy)} · migration ${showRatio(start.migration)}`;
}
