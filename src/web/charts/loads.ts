import { axisX, line, plot, ruleX } from "@observablehq/plot";
import type { LoadPoint } from "../worker/timeline.js";
import { type LoadAxis, withLoadAxis } from "./load-axis.js";

export interface Loads {
  readonly series: readonly (readonly LoadPoint[])[];
  readonly axis: LoadAxis;
  readonly step: number;
  readonly onStep: (step: number) => void;
}

export function drawLoads({ series, axis, step, onStep }: Loads, width: number): Element {
  const count = series[0].at(-1)?.step ?? 0;
  const steps = { x: "step", y: "load", curve: "step-after" } as const;
  const marks = [
    axisX({
      ticks: Math.max(1, Math.min(count, width / 130)),
      tickFormat: ",d",
      label: "Arrivals",
      labelAnchor: "center",
      labelArrow: false,
    }),
    ruleX([step], { stroke: "var(--muted)", strokeOpacity: 0.25, strokeWidth: 8 }),
  ];
  const lines = [
    line(series[0], { ...steps, stroke: "var(--first)", strokeWidth: 4 }),
    line(series[1], { ...steps, stroke: "var(--second)", strokeWidth: 2 }),
  ];
  const x = { domain: [0, count || 1], insetRight: 6 };
  const chart = plot(withLoadAxis(axis, { width, height: 240, marginBottom: 38, x, marks }, lines));
  chart.addEventListener("click", (event) => {
    const at = chart.scale("x")?.invert?.((event as MouseEvent).clientX - chart.getBoundingClientRect().left);
    onStep(Math.round(at));
  });
  return chart;
}
