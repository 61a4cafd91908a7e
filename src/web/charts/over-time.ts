import { areaY, axisX, line, type Plot, plot, ruleX } from "@observablehq/plot";
import { numeral } from "../../model/count.js";
import type { Point } from "../worker/series.js";
import { widthOf } from "./fit.js";
import { type LoadAxis, withLoadAxis } from "./load-axis.js";

/** Each has a swatch of the same name for the legend. The second is an area, since two lines that overlap blend. */
const LOOKS = {
  first: { stroke: "var(--warm)", strokeWidth: 2 },
  second: { fill: "var(--ordinary)" },
  ceiling: { stroke: "var(--muted)", strokeWidth: 1.5, strokeDasharray: "2 4" },
};

type Line = readonly Point[];

interface OverTime {
  /** What a step is: "Arrivals" or "Events". */
  readonly label: string;
  readonly lines: { readonly first: Line; readonly second: Line; readonly ceiling?: Line };
  readonly axis: LoadAxis;
  readonly height: number;
  /** How many steps came before step 0. The axis counts on from there. */
  readonly earlier?: number;
  readonly step: number;
  readonly onStep: (step: number) => void;
}

export function drawOverTime(chart: OverTime, width: number): Element {
  const { label, lines, axis, height, earlier = 0, step, onStep } = chart;
  const count = lines.first.at(-1)?.step ?? 0;
  const marks = [
    axisX({
      ticks: Math.max(1, Math.min(count, width / 150)),
      tickFormat: ",d",
      label,
      labelAnchor: "center",
      labelArrow: false,
    }),
    ruleX([earlier + step], { stroke: "var(--muted)", strokeOpacity: 0.25, strokeWidth: 8 }),
  ];
  const steps = {
    x: ({ step }: Point) => earlier + step,
    y: "value",
    curve: "step-after",
    clip: true,
  } as const;
  const drawn = [
    line(lines.first, { ...steps, ...LOOKS.first }),
    lines.ceiling && line(lines.ceiling, { ...steps, ...LOOKS.ceiling }),
  ];
  const below = [areaY(lines.second, { ...steps, ...LOOKS.second }), ...marks];
  // The last tick is centred on its step, and only the labels of limits make a margin for its other half.
  const insetRight = axis.limits.length > 0 ? 6 : widthOf(numeral(earlier + count)) / 2;
  const x = { domain: [earlier, earlier + (count || 1)], insetRight };
  const options = withLoadAxis(axis, { width, height, marginBottom: 38, x, marks: below }, () => drawn);
  return onClickX(plot(options), (at) => onStep(Math.round(at) - earlier));
}

/** Reports a click as a value on the horizontal axis. */
export function onClickX(chart: Element & Plot, report: (x: number) => void): Element {
  chart.classList.add("clickable");
  chart.addEventListener("click", (event) => {
    report(chart.scale("x")?.invert?.((event as MouseEvent).clientX - chart.getBoundingClientRect().left));
  });
  return chart;
}
