import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { counted, numeral } from "../../../model/count.js";
import type { TradeOffPoint } from "../../../rebalance/result.js";
import { showAmount } from "../../../show/words.js";
import { Chart } from "../../charts/chart.js";
import { Download, Listing, nameColumn, sizeColumn } from "../../parts/listing.js";
import { Name } from "../../parts/name.js";
import type { OpenPlan, PlanState } from "../../remote.js";
import type { MoveRow, RebalanceOverview, RebalancePlan } from "../../worker/fleet/rebalance.js";
import type { Query } from "../../worker/search.js";
import { drawTradeOff } from "../charts/trade-off.js";
import { Facts } from "../facts.js";
import { headline } from "../levels.js";
import { Machines } from "../machines.js";
import { Placement } from "../placement.js";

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
  const { overview, planner } = props.plan;
  const { board, facts, problems } = overview;
  const more = problems.length - LISTED_PROBLEMS;
  const warnings = [
    ...problems.slice(0, LISTED_PROBLEMS),
    ...(more > 0 ? [`And ${counted(more, "more problem")} like these.`] : []),
  ];
  return (
    <div class="report">
      <Facts facts={facts} figures={figuresOf(overview)} warnings={warnings} />
      <Machines title="Machines" board={board} views={VIEWS} />
      {overview.total > 0 && <TradeOff {...props} />}
      <Listing<MoveRow>
        class="move-table"
        title="Moves, in a safe order"
        noun="move"
        searchLabel="Search the moves"
        find={useCallback((query: Query) => planner.moves(query), [planner])}
        tools={<Download label="Download moves" name="moves.csv" content={() => planner.movesFile()} />}
        columns={[
          { name: "Move", class: "number wide order", cell: ({ order }) => numeral(order) },
          nameColumn("Job", ({ id }) => id),
          sizeColumn(board.unit),
          { name: "From → to", class: "route", cell: (move) => <Route {...move} /> },
        ]}
      />
      <Placement title="New placement" planner={planner} unit={board.unit} />
    </div>
  );
}

function Route({ from, to, required }: MoveRow): VNode {
  return (
    <span class="tagged">
      <Name text={from} /> → <Name text={to} /> {required && <span class="tag">required</span>}
    </span>
  );
}

function figuresOf({ board, makespanBefore, makespan, exact }: RebalanceOverview): Record<string, string> {
  return {
    Before: headline(makespanBefore, board.gauge),
    After: headline(makespan, board.gauge),
    Ideal: headline(board.ideal, board.gauge),
    Moved: showAmount(exact.moved, board.unit),
  };
}

function TradeOff({ plan: { overview }, curve, onShare }: Props): VNode {
  const points = curve.busy || curve.problem ? undefined : curve.plan?.overview;
  const draw = useCallback(
    (width: number) => drawTradeOff(points ?? [], overview, width, onShare),
    [points, overview, onShare],
  );
  const caption = `The fullest machine, for each size moved.${onShare ? " Click to set the budget." : ""}`;
  return (
    <section class="card trade-off">
      <header>
        <h2>What moving buys</h2>
        <output class="hint">
          {curve.busy ? "Trying other budgets…" : (curve.problem?.message ?? caption)}
        </output>
      </header>
      <Chart label="The level of the fullest machine against the size moved" draw={draw} />
    </section>
  );
}
