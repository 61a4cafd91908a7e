import type { ComponentChildren, VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { nearest } from "../../show/words.js";
import { Chart, Legend } from "../charts/chart.js";
import type { Limit, LoadAxis } from "../charts/load-axis.js";
import { drawLoads } from "../charts/loads.js";
import type { OpenPlan } from "../remote.js";
import { amountsOf, machineName } from "../words.js";
import type { Overview } from "../worker/plan.js";
import { Answer } from "./answer.js";
import { Placements } from "./placements.js";
import { Stepper } from "./stepper.js";

/** Everything about one plan. `children` go straight after the answer. */
export function Report({ plan, children }: { plan: OpenPlan; children?: ComponentChildren }): VNode {
  const { overview } = plan;
  const { start, series, summary } = overview;
  const axis = useMemo(() => axisOf(overview), [overview]);
  const stepper = useRef<HTMLElement>(null);
  // A step belongs to its plan: a new plan opens at its end.
  const [chosen, setChosen] = useState<{ plan: OpenPlan; step: number }>();
  const step = chosen?.plan === plan ? chosen.step : summary.jobs;
  const onStep = (to: number): void => setChosen({ plan, step: Math.max(0, Math.min(summary.jobs, to)) });
  const visit = (to: number): void => {
    onStep(to);
    stepper.current?.querySelector("input")?.focus({ preventScroll: true });
    stepper.current?.scrollIntoView();
  };
  return (
    <div class="report">
      <Answer overview={overview} />
      {children}
      <section class="card schedule" ref={stepper}>
        <Stepper plan={plan} axis={axis} step={step} onStep={onStep} />
      </section>
      <section class="card">
        <header>
          <h2>Loads over time</h2>
          <Legend entries={{ first: machineName(start, 1), second: machineName(start, 2) }} />
        </header>
        <Chart
          label="The load of each machine after each arrival"
          draw={(width) => drawLoads({ series, axis, step, onStep }, width)}
        />
      </section>
      <Placements plan={plan} onVisit={visit} />
    </div>
  );
}

function axisOf({ start, summary, ceiling, peak }: Overview): LoadAxis {
  const show = amountsOf(start);
  const limit = (name: string, exact: string | undefined, kind: Limit["kind"]): Limit[] =>
    exact === undefined ? [] : [{ name, shown: show(exact), value: nearest(exact), kind }];
  const limits = [
    ...limit("Capacity", start.capacity, "promise"),
    ...limit("Guarantee", summary.disproof ? undefined : ceiling, "guarantee"),
  ];
  return { peak, unit: start.unit, limits };
}
