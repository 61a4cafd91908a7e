import type { VNode } from "preact";
import { counted } from "../../../model/count.js";
import { showShare } from "../../../show/level-words.js";
import { showAmount } from "../../../show/words.js";
import { Embedded } from "../../parts/embedded.js";
import { usePlan } from "../../remote.js";
import type { RebalanceOverview } from "../../worker/fleet/rebalance.js";
import { Rebalance } from "./report.js";

export function RebalanceReport({ text }: { text: string }): VNode {
  const { plan, problem } = usePlan("rebalance", text);
  const curve = usePlan("rebalanceCurve", text);
  return (
    <Embedded problem={problem} setting={plan && settingOf(plan.overview)}>
      {plan && <Rebalance plan={plan} curve={curve} />}
    </Embedded>
  );
}

function settingOf({ boards: [board], jobs, budget, maxMoves, minSize, atOnce }: RebalanceOverview): string {
  const show = (amount: unknown): string =>
    `${amount}`.includes("%") ? `${amount}` : showAmount(`${amount}`, board.unit);
  return [
    `A rebalance of ${counted(jobs, "job")} on ${counted(board.machines.length, "machine")}`,
    `tolerance ${showShare(board.tolerance)}`,
    ...(budget === undefined ? [] : [`budget ${show(budget)}`]),
    ...(maxMoves === undefined ? [] : [`at most ${counted(maxMoves, "optional move")}`]),
    ...(atOnce === undefined ? [] : [`${atOnce} at once on a machine`]),
    ...(minSize === undefined ? [] : [`every job counts as at least ${show(minSize)}`]),
  ].join(" · ");
}
