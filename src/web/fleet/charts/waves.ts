import { axisX, axisY, plot, rect } from "@observablehq/plot";
import { counted } from "../../../model/count.js";
import { onClickX } from "../../charts/over-time.js";

/** A column for each wave, as high as its number of moves. A click chooses a wave, or lets the chosen one go. */
export function drawWaves(
  counts: readonly number[],
  chosen: number | undefined,
  width: number,
  onChoose: (wave: number) => void,
): Element {
  const waves = counts.map((count, at) => ({ wave: at + 1, count }));
  type Wave = (typeof waves)[number];
  const most = counts.reduce((a, b) => Math.max(a, b));
  const marks = [
    axisX({
      ticks: Math.min(counts.length, width / 60),
      tickFormat: ",d",
      label: "Wave",
      labelAnchor: "center",
      labelArrow: false,
    }),
    axisY([0, most], { tickFormat: ",d", tickSize: 0, label: "Moves", labelArrow: false }),
    rect(waves, {
      x1: ({ wave }: Wave) => wave - 0.42,
      x2: ({ wave }: Wave) => wave + 0.42,
      y1: 0,
      y2: "count",
      fill: ({ wave }: Wave) => (wave === chosen ? "var(--accent)" : "var(--within)"),
      title: ({ wave, count }: Wave) => `Wave ${wave}: ${counted(count, "move")}`,
      ariaDescription: "waves",
    }),
  ];
  const x = { domain: [0.5, counts.length + 0.5] };
  const chart = plot({ width, height: 130, marginTop: 24, marginBottom: 38, marginLeft: 48, x, marks });
  return onClickX(chart, (at) => onChoose(Math.round(at) === chosen ? 0 : Math.round(at)));
}
