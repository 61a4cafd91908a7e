import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { numeral } from "../../../model/count.js";
import { Chart, Legend } from "../../charts/chart.js";
import type { LoadAxis } from "../../charts/load-axis.js";
import { Scrubber, type Stepping } from "../../parts/scrubber.js";
import { type OpenPlan, useAnswer } from "../../remote.js";
import type { Plan } from "../../worker/pair/plan.js";
import { drawStacks, STACK_LEGEND } from "../charts/stacks.js";
import { Story } from "./story.js";

interface Props {
  readonly plan: OpenPlan<Plan>;
  readonly axis: LoadAxis;
  readonly stepping: Stepping;
}

/** The stacks after any arrival, and what that arrival did. */
export function Stepper({ plan, axis, stepping }: Props): VNode {
  const { step, last, card } = stepping;
  // The axis travels with the frame, so that one plan's jobs are never drawn to another's scale.
  const frame = useAnswer(
    useCallback(
      async () => ({ ...(await plan.planner.frame(step)), naming: plan.overview.start, axis }),
      [plan, step, axis],
    ),
  );
  const draw = useCallback((width: number) => (frame ? drawStacks(frame, width) : new Text()), [frame]);
  return (
    <section class="card schedule" ref={card}>
      <header>
        <h2>Schedule</h2>
        <Legend entries={STACK_LEGEND} />
      </header>
      <Chart label="The two machines as stacks of jobs" draw={draw} />
      <Scrubber noun="arrival" stepping={stepping} frame={frame} />
      <div class="story" aria-live="polite">
        {frame && (
          <p class="eyebrow">
            Arrival {numeral(frame.step)} of {numeral(last)}
          </p>
        )}
        {frame && <Story arrival={frame.arrival} start={frame.naming} />}
      </div>
    </section>
  );
}
