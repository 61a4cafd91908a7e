import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { numeral } from "../../../model/count.js";
import { printable } from "../../../model/errors.js";
import { Download, Listing, sizeColumn } from "../../parts/listing.js";
import type { OpenPlan } from "../../remote.js";
import type { Plan } from "../../worker/pair/plan.js";
import type { Query } from "../../worker/search.js";
import { GradeTag } from "../parts.js";
import { machineLabel } from "../words.js";

/** Where every job ends up: a table to search, and the downloads. */
export function Placements(props: { plan: OpenPlan<Plan>; onVisit: (step: number) => void }): VNode {
  const { planner, overview } = props.plan;
  return (
    <Listing
      class="placements"
      title="Final placement"
      noun="job"
      searchLabel="Search ids"
      find={useCallback((query: Query) => planner.search(query), [planner])}
      tools={
        <>
          <Download label="Download CSV" name="placement.csv" content={() => planner.file("csv")} />
          <Download label="Download log" name="plan.jsonl" content={() => planner.file("jsonl")} />
        </>
      }
      columns={[
        { name: "Arrival", class: "number wide order", cell: ({ step }) => numeral(step) },
        {
          name: "Job",
          cell: ({ id, step }) => (
            <button
              type="button"
              class="link id"
              title="Show its arrival"
              onClick={() => props.onVisit(step)}
            >
              {printable(id)}
            </button>
          ),
        },
        sizeColumn(overview.start.unit),
        { name: "Grade", class: "wide", cell: ({ grade }) => <GradeTag grade={grade} /> },
        { name: "Machine", cell: ({ machine }) => machineLabel(overview.start, machine) },
        { name: "Moves", class: "number wide", cell: ({ moves }) => moves > 0 && numeral(moves) },
      ]}
    />
  );
}
