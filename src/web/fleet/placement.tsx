import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import type { Unit } from "../../model/amount.js";
import { printable } from "../../model/errors.js";
import { Download, Listing, sizeColumn } from "../parts/listing.js";
import { Name } from "../parts/name.js";
import type { JobRow } from "../worker/fleet/board.js";
import type { Found, Query } from "../worker/search.js";
import type { JobColumn } from "./job.js";

interface Props {
  readonly title: string;
  readonly planner: { jobs(query: Query): Promise<Found<JobRow>>; placementFile(): Promise<Blob> };
  readonly unit: Unit | undefined;
  readonly jobColumn: JobColumn;
}

/** Where every job ends up. */
export function Placement({ title, planner, unit, jobColumn }: Props): VNode {
  return (
    <Listing<JobRow>
      class="placements"
      title={title}
      noun="job"
      searchLabel="Search the placement"
      find={useCallback((query: Query) => planner.jobs(query), [planner])}
      tools={
        <Download label="Download placement" name="placement.csv" content={() => planner.placementFile()} />
      }
      columns={[
        jobColumn,
        sizeColumn(unit),
        {
          name: "Machine",
          class: "route",
          cell: ({ machine, notes }) => (
            <span class="tagged">
              <Name text={machine ?? "(no room)"} /> <span class="quiet">{printable(notes.join(", "))}</span>
            </span>
          ),
        },
      ]}
    >
      <p class="hint">Choose a job to see its copies, and why it may or may not use each machine.</p>
    </Listing>
  );
}
