import type { VNode } from "preact";
import { useCallback, useState } from "preact/hooks";
import { counted, numeral } from "../../model/count.js";
import { printable } from "../../model/errors.js";
import { GradeTag } from "../parts.js";
import { type OpenPlan, useAnswer } from "../remote.js";
import { amountsOf, machineLabel } from "../words.js";

const PAGE_ROWS = 15;

/** Where every job ends up: a table to search, and the downloads. */
export function Placements({ plan, onVisit }: { plan: OpenPlan; onVisit: (step: number) => void }): VNode {
  const { planner, overview } = plan;
  const [query, setQuery] = useState("");
  const [paging, setPaging] = useState({ plan, query, skip: 0 });
  const skip = paging.plan === plan && paging.query === query ? paging.skip : 0;
  const found = useAnswer(useCallback(() => planner.search(query, skip, PAGE_ROWS), [planner, query, skip]));
  const { matches = 0, rows = [] } = found ?? {};
  const show = amountsOf(overview.start);
  const turn = (label: string, to: number): VNode => {
    const possible = to >= 0 && to < matches;
    return (
      <button
        type="button"
        aria-disabled={!possible}
        onClick={() => possible && setPaging({ plan, query, skip: to })}
      >
        {label}
      </button>
    );
  };
  return (
    <section class="card placements">
      <header>
        <h2>Final placement</h2>
        <span class="buttons">
          <input
            type="search"
            aria-label="Search ids"
            placeholder="Search ids"
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
          />
          <button type="button" onClick={async () => save("placement.csv", await planner.file("csv"))}>
            Download CSV
          </button>
          <button type="button" onClick={async () => save("plan.jsonl", await planner.file("jsonl"))}>
            Download log
          </button>
        </span>
      </header>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th class="number wide">Arrival</th>
              <th>Job</th>
              <th class="number">Size</th>
              <th class="wide">Grade</th>
              <th>Machine</th>
              <th class="number wide">Moves</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ id, size, grade, machine, step, moves }) => (
              <tr key={step}>
                <td class="number wide quiet">{numeral(step)}</td>
                <td>
                  <button
                    type="button"
                    class="link id"
                    title="Show its arrival"
                    onClick={() => onVisit(step)}
                  >
                    {printable(id)}
                  </button>
                </td>
                <td class="number" title={size}>
                  {show(size)}
                </td>
                <td class="wide">
                  <GradeTag grade={grade} />
                </td>
                <td>{machineLabel(overview.start, machine)}</td>
                <td class="number wide">{moves || ""}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <footer>
        <output>
          {matches > PAGE_ROWS && `${numeral(skip + 1)} to ${numeral(skip + rows.length)} of `}
          {found && counted(matches, query ? "matching job" : "job")}
        </output>
        {matches > PAGE_ROWS && (
          <span class="buttons">
            {turn("Previous page", skip - PAGE_ROWS)}
            {turn("Next page", skip + PAGE_ROWS)}
          </span>
        )}
      </footer>
    </section>
  );
}

function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // Some browsers read the address only once the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
