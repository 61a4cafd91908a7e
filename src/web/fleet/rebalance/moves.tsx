import type { VNode } from "preact";
import { useCallback, useState } from "preact/hooks";
import { numeral } from "../../../model/count.js";
import { Chart } from "../../charts/chart.js";
import { Download, Listing, sizeColumn } from "../../parts/listing.js";
import { Name } from "../../parts/name.js";
import type { OpenPlan } from "../../remote.js";
import type { MoveRow, RebalancePlan } from "../../worker/fleet/rebalance.js";
import type { Query } from "../../worker/search.js";
import { drawWaves } from "../charts/waves.js";
import type { JobColumn } from "../job.js";

/** The moves in order, or those of one wave. */
export function Moves({ plan, jobColumn }: { plan: OpenPlan<RebalancePlan>; jobColumn: JobColumn }): VNode {
  const { planner, overview } = plan;
  const { waves, boards } = overview;
  const [chosen, setChosen] = useState(0);
  const wave = chosen >= 1 && chosen <= waves.length ? chosen : undefined;
  const draw = useCallback((width: number) => drawWaves(waves, wave, width, setChosen), [waves, wave]);
  const hasWaves = waves.length > 0;
  return (
    <Listing<MoveRow>
      class="move-table"
      title={hasWaves ? "Moves, wave by wave" : "Moves, in a safe order"}
      noun="move"
      searchLabel="Search the moves"
      find={useCallback((query: Query) => planner.moves(query, wave), [planner, wave])}
      tools={
        <>
          {hasWaves && (
            <select
              aria-label="Wave"
              value={wave ?? 0}
              onChange={(event) => setChosen(Number(event.currentTarget.value))}
            >
              <option value={0}>All waves</option>
              {waves.map((_, at) => (
                <option key={at} value={at + 1}>
                  Wave {numeral(at + 1)}
                </option>
              ))}
            </select>
          )}
          <Download label="Download moves" name="moves.csv" content={() => planner.movesFile()} />
        </>
      }
      columns={[
        { name: "Move", class: "number wide order", cell: ({ order }) => numeral(order) },
        hasWaves && { name: "Wave", class: "number order", cell: ({ wave }) => numeral(wave ?? "") },
        jobColumn,
        sizeColumn(boards[0].unit),
        { name: "From → to", class: "route", cell: (move) => <Route {...move} /> },
      ]}
    >
      {waves.length > 1 && <Chart label="The number of moves in each wave" draw={draw} />}
    </Listing>
  );
}

function Route({ from, to, required }: MoveRow): VNode {
  return (
    <span class="tagged">
      <Name text={from} /> → <Name text={to} /> {required && <span class="tag">required</span>}
    </span>
  );
}
