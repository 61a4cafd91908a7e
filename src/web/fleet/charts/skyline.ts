// Any number of machines in one picture: a column for each, as high as its level.
import { dot, type Markish, plot, rect, ruleX, text } from "@observablehq/plot";
import { counted, numeral } from "../../../model/count.js";
import { printable } from "../../../model/errors.js";
import { highest, showLevel, showTier } from "../../../show/level-words.js";
import { widthOf } from "../../charts/fit.js";
import { withLoadAxis } from "../../charts/load-axis.js";
import type { Board, MachineRow } from "../../worker/fleet/board.js";
import { limitsOf, peakOf, tonesOf } from "../levels.js";

interface Column {
  readonly from: number;
  readonly machines: readonly MachineRow[];
  readonly level: number;
  readonly title: string;
}

/** The machines must be in order of zone, and then of tier. `view` picks one of their standings. */
export function drawSkyline(board: Board, view: number, width: number, height: number): Element {
  const { machines, gauge, tiers } = board;
  const whole = gauge.whole || 1;
  // Where a machine would get less than a pixel, neighbours share a column, which the fullest of them sets.
  const sharing = Math.ceil(machines.length / Math.max(100, width - 120));
  const columns = Array.from({ length: Math.ceil(machines.length / sharing) }, (_, at): Column => {
    const group = machines.slice(at * sharing, (at + 1) * sharing);
    const { name, standings } = highest(group, ({ standings }) => standings[view].level);
    const { level } = standings[view];
    const among = group.length > 1 ? `, the fullest of ${numeral(group.length)}` : "";
    return {
      from: at * sharing,
      machines: group,
      level,
      title: `${printable(name)}${among}: ${showLevel(level, gauge)}`,
    };
  });
  const toneOf = tonesOf(board);
  const isRoomy = width / columns.length > 4;
  const bars = rect(columns, {
    x1: "from",
    x2: ({ from, machines }: Column) => from + machines.length,
    y1: 0,
    y2: ({ level }: Column) => level / whole,
    fill: ({ level }: Column) => `var(--${toneOf(level)})`,
    insetRight: isRoomy ? 1 : 0,
    shapeRendering: isRoomy ? "auto" : "crispEdges",
    title: "title",
    ariaDescription: "machines",
  });
  const tagged = dot(
    columns.filter(({ machines }) => machines.some(({ tag }) => tag)),
    {
      x: ({ from, machines }: Column) => from + machines.length / 2,
      frameAnchor: "bottom",
      dy: 6,
      r: 2.5,
      fill: "var(--ink)",
    },
  );
  const groupOf = (at: number): unknown => machines[at]?.zone ?? machines[at]?.tier;
  const starts = [...machines.keys()].filter((at) => groupOf(at) !== groupOf(at - 1));
  const labels = (innerWidth: number): Markish[] => [
    // So many lines would hide the columns.
    ruleX(starts.length > innerWidth / 12 ? [] : starts.slice(1), { stroke: "var(--muted)" }),
    text(starts, {
      x: starts,
      text: starts.map((start, at) => {
        const count = (starts[at + 1] ?? machines.length) - start;
        // The last label may run on into the margin.
        const room = (innerWidth * count) / machines.length + (at === starts.length - 1 ? 40 : -4);
        const { tier, zone } = machines[start];
        if (zone === undefined && tiers.tiers === 1) return counted(count, "machine");
        const labels =
          zone === undefined
            ? [showTier(tier, tiers), tiers.tierNames?.[tier - 1] ?? "", `${tier}`]
            : [`Zone ${zone}`, zone];
        return labels.map(printable).find((label) => label && widthOf(label) <= room) ?? "";
      }),
      frameAnchor: "bottom",
      textAnchor: "start",
      dy: 23,
    }),
  ];
  const axis = { peak: peakOf(board) / whole, unit: "share", limits: limitsOf(board) } as const;
  const x = { domain: [0, machines.length], axis: null };
  return plot(withLoadAxis(axis, { width, height, marginBottom: 28, x, marks: [bars, tagged] }, labels));
}
