import type { VNode } from "preact";
import { counted } from "../../../model/count.js";
import { describeDisproof, isCapacityBelow } from "../../../pair/disproof.js";
import { nearest, percent, showRatio } from "../../../show/words.js";
import { Figure, type FigureText } from "../../parts/figure.js";
import type { Overview } from "../../worker/pair/plan.js";
import { amountsOf, machineName } from "../words.js";

/** The figures that come before any chart. */
export function Answer({ overview }: { overview: Overview }): VNode {
  const { start, summary, sum, moves } = overview;
  const show = amountsOf(start);
  const warning = warningFor(overview);
  return (
    <section class="answer" aria-label="The answer">
      {warning && <p class="warning">{warning}</p>}
      <dl class="figures">
        <Figure name="Makespan" value={show(summary.makespan)} notes={makespanNotes(overview)} />
        <Figure name="Guarantee" {...guaranteeFigure(overview)} />
        <div class="card figure">
          <dt>Loads</dt>
          {([1, 2] as const).map((machine) => (
            <dd key={machine} class="load">
              <b>{show(summary.loads[machine - 1])}</b> on {machineName(start, machine)}
            </dd>
          ))}
        </div>
        <Figure
          name="Moved"
          value={show(summary.moved)}
          notes={[`${percent(nearest(summary.moved), sum)} of the total size`, counted(moves, "move")]}
        />
      </dl>
    </section>
  );
}

function makespanNotes({ start, summary, best }: Overview): string[] {
  const show = amountsOf(start);
  const hindsight =
    summary.makespan === best.exact.lowerBound
      ? "no placement is better"
      : `the optimum is ${best.proven ? "" : "at least "}${show(best.exact.lowerBound)}`;
  if (start.capacity === undefined || nearest(start.capacity) === 0) return [hindsight];
  const share = percent(nearest(summary.makespan), nearest(start.capacity));
  return [`${share} of the promised capacity, ${show(start.capacity)}`, hindsight];
}

function guaranteeFigure({ start, summary, ceiling, best }: Overview): FigureText {
  if (ceiling === undefined || start.guarantee === undefined) {
    return { value: "None", notes: ["this policy has no proved guarantee"] };
  }
  if (summary.disproof) return { value: "Void", notes: ["it holds only while the promise is true"] };
  const bound = best.proven ? "the optimum" : "the optimum's lower bound";
  const open = start.total === undefined ? bound : `the larger of ${bound} and half the total`;
  const reference = start.capacity === undefined ? open : "the capacity";
  return { value: amountsOf(start)(ceiling), notes: [`${showRatio(start.guarantee)} times ${reference}`] };
}

function warningFor({ start, summary, best }: Overview): string | undefined {
  const show = amountsOf(start);
  if (summary.disproof) return describeDisproof(summary.disproof, start, show);
  if (summary.shortfall) {
    return `${show(summary.shortfall)} of the stated total has not arrived. The guarantee is still against half the stated total.`;
  }
  const { lowerBound } = best.exact;
  if (isCapacityBelow(lowerBound, start)) {
    return `The capacity is too small: every placement of these jobs has a makespan of ${show(lowerBound)} or more.`;
  }
  return undefined;
}
