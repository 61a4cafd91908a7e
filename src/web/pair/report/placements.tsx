import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { numeral } from "../../../model/count.js";
import { Download, Listing, linkColumn, nameColumn, sizeColumn } from "../../parts/listing.js";
import type { OpenPlan } from "../../remote.js";
import type { PlacedRow, Plan } from "../../worker/pair/plan.js";
import type { Query } from "../../worker/search.js";
import { GradeTag } from "../parts.js";
import { machineLabel } from "../words.js";

/** Where every job ends up: a table to search, and the downloads. */
export function Placements(props: { plan: OpenPlan<Plan>; onVisit: (step: number) => void }): VNode {
  const { planner, overview } = props.plan;
  return (
    <Listing<PlacedRow>
      class="placements"
      title="Final placement"
      noun="job"
      searchLabel="Search the placement"
      find={useCallback((query: Query) => planner.jobs(query), [planner])}
      tools={
        <>
          <Download label="Download placement" name="placement.csv" content={() => planner.placementFile()} />
          <Download label="Download log" name="plan.jsonl" content={() => planner.logFile()} />
        </>
      }
      columns={[
        { name: "Arrival", class: "number wide order", cell: ({ step }) => numeral(step) },
        linkColumn("Job", ({ id }) => id, props.onVisit),
        sizeColumn(overview.start.unit),
        { name: "Grade", class: "wide", cell: ({ grade }) => <GradeTag grade={grade} /> },
        nameColumn("Machine", ({ machine }) => machineLabel(overview.start, machine)),
        { name: "Moves", class: "number wide", cell: ({ moves }) => moves > 0 && numeral(moves) },
      ]}
    />
  );
}
