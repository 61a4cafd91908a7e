// Choosing a job shows its copies, and why it may or may not use each machine.
import type { VNode } from "preact";
import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { counted } from "../../model/count.js";
import { printable } from "../../model/errors.js";
import { Choice } from "../parts/fields.js";
import { capitalised } from "../parts/figure.js";
import { type Column, Listing, nameColumn, PAGE_ROWS } from "../parts/listing.js";
import { Name } from "../parts/name.js";
import { useAnswer } from "../remote.js";
import type { Inspection, VerdictRow } from "../worker/fleet/inspector.js";
import type { When } from "../worker/fleet/rebalance.js";
import type { Found, Query } from "../worker/search.js";

interface Planner {
  inspect(id: string, when: When): Promise<Inspection & { readonly fate?: string }>;
  verdicts(id: string, query: Query, when: When): Promise<Found<VerdictRow>>;
}

export type JobColumn = Column<{ readonly id: string }>;

/** A column of ids that open the dialog. The choice belongs to its plan, since the next may not have that job. */
export function useJobDialog(plan: { readonly planner: Planner }): {
  column: JobColumn;
  dialog: VNode | false;
} {
  const [chosen, setChosen] = useState<{ plan: object; id: string }>();
  const cell = ({ id }: { readonly id: string }): VNode => (
    <button type="button" class="link" onClick={() => setChosen({ plan, id })}>
      <Name text={id} />
    </button>
  );
  return {
    column: { name: "Job", cell },
    dialog: chosen?.plan === plan && (
      <JobDialog planner={plan.planner} id={chosen.id} onClose={() => setChosen(undefined)} />
    ),
  };
}

function JobDialog({ planner, id, onClose }: { planner: Planner; id: string; onClose: () => void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const [when, setWhen] = useState<When>("before");
  const job = useAnswer(useCallback(() => planner.inspect(id, when), [planner, id, when]));
  const find = useCallback((query: Query) => planner.verdicts(id, query, when), [planner, id, when]);
  const copies = job?.copies ?? [];
  return (
    <dialog class="job" ref={dialog} aria-label={`Job ${id}`} onClose={onClose}>
      <div class="report">
        <header>
          <h3>
            <Name text={id} />
          </h3>
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </header>
        {job?.fate && (
          <>
            <p class="fate">In this plan, {printable(job.fate)}.</p>
            <Choice
              label="As things stand"
              options={{ before: "before the moves", after: "after the moves" }}
              value={when}
              onChange={setWhen}
            />
          </>
        )}
        {copies.length > 1 && (
          <section class="card copies">
            <h2>{copies.length} copies, which must be kept apart</h2>
            <ul class="moves">
              {copies.slice(0, PAGE_ROWS).map(({ id, machine = "(not placed)", zone }) => (
                <li key={id}>
                  <b>
                    <Name text={id} />
                  </b>
                  <span>{printable(zone === undefined ? machine : `${machine}, zone ${zone}`)}</span>
                </li>
              ))}
              {copies.length > PAGE_ROWS && <li>and {counted(copies.length - PAGE_ROWS, "more job")}</li>}
            </ul>
          </section>
        )}
        {job && (
          <Listing<VerdictRow>
            class="verdicts"
            title={capitalised(job.choices)}
            noun="machine"
            searchLabel="Search the verdicts"
            find={find}
            columns={[
              nameColumn("Machine", ({ machine }) => machine),
              job.hasZones && { ...nameColumn<VerdictRow>("Zone", ({ zone = "" }) => zone), class: "wide" },
              {
                name: "Verdict",
                cell: ({ allowed, words }) => <span class={`tag ${allowed ? "yes" : "no"}`}>{words[0]}</span>,
              },
              { name: "Why", class: "prose", cell: ({ words }) => words[1] },
            ]}
          />
        )}
      </div>
    </dialog>
  );
}
