import type { VNode } from "preact";
import { useCallback, useMemo } from "preact/hooks";
import type { RefusedRecord } from "../../../fleet/log.js";
import { counted, numeral } from "../../../model/count.js";
import { explainFleetReason } from "../../../show/reasons.js";
import { showAmount } from "../../../show/words.js";
import { Embedded } from "../../parts/embedded.js";
import { Download, Listing, linkColumn, nameColumn, sizeColumn } from "../../parts/listing.js";
import { useStepping } from "../../parts/scrubber.js";
import { type OpenPlan, useAnswer, usePlan } from "../../remote.js";
import type { LiveEvent, LiveOverview, LivePlan } from "../../worker/fleet/live.js";
import type { Query } from "../../worker/search.js";
import { Facts, movedShare } from "../facts.js";
import { useJobDialog } from "../job.js";
import { headline } from "../levels.js";
import { Machines } from "../machines.js";
import { Placement } from "../placement.js";
import { OverTime } from "./over-time.js";
import { predicateOf, subjectOf } from "./words.js";

export function LiveReport({ text }: { text: string }): VNode {
  const { plan, problem } = usePlan("fleetLog", text);
  return (
    <Embedded problem={problem} setting={plan && settingOf(plan.overview)}>
      {plan && <Live plan={plan} />}
    </Embedded>
  );
}

function settingOf({ jobs, end, earlier, events }: LiveOverview): string {
  const held =
    earlier === 0
      ? ""
      : events === 0
        ? ", which this log no longer holds"
        : `, of which this log holds the last ${numeral(events)}`;
  return `${counted(jobs, "job")} on ${counted(end.board.machines.length, "machine")} after ${counted(earlier + events, "event")}${held}`;
}

const VIEWS = ["Level"];

function Live({ plan }: { plan: OpenPlan<LivePlan> }): VNode {
  const { overview, planner } = plan;
  const { start, end, earlier, events, refused } = overview;
  const stepping = useStepping(plan, events);
  const frame = useAnswer(useCallback(() => planner.frame(stepping.step), [planner, stepping.step])) ?? end;
  const findEvents = useCallback((query: Query) => planner.events(query), [planner]);
  const findRefusals = useCallback((query: Query) => planner.refusals(query), [planner]);
  const { column, dialog } = useJobDialog(plan);
  const earning = `credit limits how much the fleet moves: each job that arrives earns ${start.migration === "1" ? "" : `${start.migration} times `}its size, and each move spends its own`;
  const facts = overview.facts.flatMap((row) => (row[0] === "Credit" ? [row, ["", earning]] : [row]));
  const figures = {
    Now: headline(end.levels.fullest, end.board.gauge),
    Ideal: headline(end.levels.ideal, end.board.gauge),
    Moved: movedShare(overview.facts) ?? showAmount(overview.moved, start.unit),
    Credit: showAmount(end.credit, start.unit),
  };
  const warnings =
    refused > 0 ? [`${counted(refused, "job")} found no room. See the refused jobs below.`] : [];
  return (
    <div class="report">
      <Facts facts={facts} figures={figures} warnings={warnings} />
      {events > 0 && <OverTime overview={overview} frame={frame} stepping={stepping} />}
      <Machines
        title={`Machines after event ${numeral(earlier + frame.step)}`}
        noun="machine"
        boards={useMemo(() => [frame.board, ...frame.limits], [frame])}
        views={VIEWS}
      />
      {refused > 0 && (
        <Listing<RefusedRecord>
          class="refusals"
          title="Refused jobs"
          noun="job"
          searchLabel="Search refused jobs"
          find={findRefusals}
          columns={[
            nameColumn("Job", ({ id }) => id),
            sizeColumn(start.unit),
            { name: "Why", class: "prose", cell: ({ reason }) => explainFleetReason(reason) },
          ]}
        />
      )}
      {events > 0 && (
        <Listing<LiveEvent>
          class="events"
          title="Events"
          noun="event"
          searchLabel="Search the events"
          find={findEvents}
          tools={<Download label="Download log" name="fleet.jsonl" content={() => planner.logFile()} />}
          columns={[
            { name: "Event", class: "number wide order", cell: ({ step }) => numeral(earlier + step) },
            linkColumn("Job or machine", subjectOf, stepping.visit),
            { name: "What happens", class: "prose", cell: (event) => predicateOf(event, start) },
            {
              name: "Moves",
              class: "number wide",
              cell: ({ moveCount }) => moveCount > 0 && numeral(moveCount),
            },
          ]}
        />
      )}
      <Placement title="Final placement" planner={planner} unit={start.unit} jobColumn={column} />
      {dialog}
    </div>
  );
}
