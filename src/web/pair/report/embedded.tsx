import type { VNode } from "preact";
import { counted, numeral } from "../../../model/count.js";
import { printable } from "../../../model/errors.js";
import { showAmount, showRatio } from "../../../show/words.js";
import { Embedded } from "../../parts/embedded.js";
import { usePlan } from "../../remote.js";
import type { Overview } from "../../worker/pair/plan.js";
import { Report } from "./report.js";

export function PairReport({ text }: { text: string }): VNode {
  const { plan, problem } = usePlan("pairLog", text);
  return (
    <Embedded problem={problem} setting={plan && settingOf(plan.overview)}>
      {plan && <Report plan={plan} />}
    </Embedded>
  );
}

function settingOf({ start, summary, restricted }: Overview): string {
  const jobs = `${counted(summary.jobs, "job")}, ${numeral(restricted)} restricted`;
  const total = start.total === undefined ? "" : ` · total ${showAmount(start.total, start.unit)}`;
  return `${jobs}${total} · policy ${printable(start.policy)} · migration ${showRatio(start.migration)}`;
}
