import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { nearest } from "../../../show/words.js";
import { Chart, Legend } from "../../charts/chart.js";
import type { Limit, LoadAxis } from "../../charts/load-axis.js";
import { drawOverTime } from "../../charts/over-time.js";
import { useStepping } from "../../parts/scrubber.js";
import type { OpenPlan } from "../../remote.js";
import type { Overview, Plan } from "../../worker/pair/plan.js";
import { amountsOf, machineName } from "../words.js";
import { Answer } from "./answer.js";
import { Placements } from "./placements.js";
import { Stepper } from "./stepper.js";

/** Everything about one plan. `children` go straight after the answer. */
export function Report({ plan, children }: { plan: OpenPlan<Plan>; children?: ComponentChildren }): VNode {
  const { overview } = plan;
  const { start, series, summary } = overview;
  const axis = useMemo(() => axisOf(overview), [overview]);
  const stepping = useStepping(plan, summary.jobs);
  const lines = { first: series[0], second: series[1] };
  return (
    <div class="report">
      <Answer overview={overview} />
      {children}
      <Stepper plan={plan} axis={axis} stepping={stepping} />
      <section class="card">
        <header>
          <h2>Loads over time</h2>
          <Legend entries={{ first: machineName(start, 1), second: machineName(start, 2) }} />
        </header>
        <Chart
          label="The load of each machine after each arrival"
          draw={(width) => drawOverTime({ ...stepping, label: "Arrivals", lines, axis, height: 240 }, width)}
        />
      </section>
      <Placements plan={plan} onVisit={stepping.visit} />
    </div>
  );
}

function axisOf({ start, summary, ceiling, peak }: Overview): LoadAxis {
  const show = amountsOf(start);
  const limit = (name: string, exact: string | undefined, kind: Limit["kind"]): Limit[] =>
    exact === undefined ? [] : [{ name, shown: show(exact), value: nearest(exact), kind }];
  const limits = [
    ...limit("Capacity", start.capacity, "given"),
    ...limit("Guarantee", summary.disproof ? undefined : ceiling, "derived"),
  ];
  return { peak, unit: start.unit, limits };
}
