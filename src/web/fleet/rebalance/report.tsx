import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { counted, numeral } from "../../../model/count.js";
import { printable } from "../../../model/errors.js";
import type { TradeOffPoint } from "../../../rebalance/result.js";
import { levelPercent } from "../../../show/level-words.js";
import { Chart } from "../../charts/chart.js";
import type { FigureText } from "../../parts/figure.js";
import type { OpenPlan, PlanState } from "../../remote.js";
import type { RebalanceOverview, RebalancePlan, ResourceBoard } from "../../worker/fleet/rebalance.js";
import { drawTradeOff } from "../charts/trade-off.js";
import { FactList, Facts, groupsOf, movedShare } from "../facts.js";
import { useJobDialog } from "../job.js";
import { headline } from "../levels.js";
import { Machines } from "../machines.js";
import { Placement } from "../placement.js";
import { Moves } from "./moves.js";

interface Props {
  readonly plan: OpenPlan<RebalancePlan>;
  readonly curve: PlanState<{ overview: TradeOffPoint[] }>;
  /** Told of the share of the total at which the curve is clicked. */
  readonly onShare?: (share: number) => void;
}

const VIEWS = ["Before", "After"];
const LISTED_PROBLEMS = 8;

/** Everything about one rebalance. */
export function Rebalance(props: Props): VNode {
  const { plan } = props;
  const { overview, planner } = plan;
  const { boards, zones, facts, problems } = overview;
  const { column, dialog } = useJobDialog(plan);
  const more = problems.length - LISTED_PROBLEMS;
  const warnings = [
    ...problems.slice(0, LISTED_PROBLEMS),
    ...(more > 0 ? [`And ${counted(more, "more problem")} like these.`] : []),
  ];
  const cards = boards.length > 1 ? boards.map(cardOf) : [];
  return (
    <div class="report">
      <Facts cards={cards} facts={facts} figures={figuresOf(overview)} warnings={warnings} />
      <Machines title="Machines" noun="machine" boards={boards} views={VIEWS} />
      {zones.length > 0 && <Machines title="Zones" noun="zone" boards={zones} views={VIEWS} />}
      {overview.total > 0 && <TradeOff {...props} />}
      <Moves plan={plan} jobColumn={column} />
      <Placement title="New placement" planner={planner} unit={boards[0].unit} jobColumn={column} />
      <FactList groups={groupsOf(overview.inputFacts)} />
      {dialog}
    </div>
  );
}

function cardOf({ name, gauge, ideal, makespanBefore, makespan, verdict }: ResourceBoard): FigureText {
  const best = ideal === undefined ? "" : `, which is ${levelPercent(ideal, gauge)}`;
  return {
    name: `${printable(name)}: fullest machine`,
    value: `${levelPercent(makespanBefore, gauge)} → ${levelPercent(makespan, gauge)}`,
    notes: [
      `of ${gauge.hasCapacities ? "its capacity" : "an even share"}, before and after.`,
      `${verdict}${verdict.endsWith("ideal") ? best : ""}.`,
    ],
  };
}

function figuresOf({ boards, facts, waves }: RebalanceOverview): Record<string, string | undefined> {
  const [{ makespanBefore, makespan, ideal, gauge }] = boards;
  return {
    Before: headline(makespanBefore, gauge),
    After: headline(makespan, gauge),
    Ideal: boards.length > 1 || ideal === undefined ? undefined : headline(ideal, gauge),
    Moved: movedShare(facts) ?? "0",
    Waves: numeral(waves.length),
  };
}

function TradeOff({ plan: { overview }, curve, onShare }: Props): VNode {
  const points = curve.busy || curve.problem ? undefined : curve.plan?.overview;
  const draw = useCallback(
    (width: number) => drawTradeOff(points ?? [], overview, width, onShare),
    [points, overview, onShare],
  );
  const isSingle = overview.boards.filter(({ ideal }) => ideal !== undefined).length < 2;
  const subject = isSingle ? "The fullest machine" : "The resource that is furthest above its ideal";
  const caption = `${subject}, for each size moved.${onShare ? " Click to set the budget." : ""}`;
  return (
    <section class="card trade-off">
      <header>
        <h2>What moving buys</h2>
        <output class="hint">
          {curve.busy ? "Trying other budgets…" : (curve.problem?.message ?? caption)}
        </output>
      </header>
      <Chart label={`${subject}, against the size moved`} draw={draw} />
    </section>
  );
}
