// The vertical axis and the limit lines, which every chart of loads or levels shares.
import { axisY, gridY, type Markish, type PlotOptions, ruleY, text } from "@observablehq/plot";
import type { Unit } from "../../model/amount.js";
import { fitted, widthOf } from "./fit.js";

export interface Limit {
  readonly name: string;
  readonly shown: string;
  readonly value: number;
  /** A limit that was given is drawn solid, and one that was worked out is dashed. */
  readonly kind: "given" | "derived";
}

export interface LoadAxis {
  readonly peak: number;
  /** A share is shown as a percentage. */
  readonly unit: Unit | "share" | undefined;
  readonly limits: readonly Limit[];
}

type Multiple = readonly [size: number, suffix: string];

const MULTIPLES: Record<NonNullable<LoadAxis["unit"]>, readonly Multiple[]> = {
  seconds: [
    [1, "s"],
    [60, "m"],
    [3600, "h"],
    [86_400, "d"],
  ],
  bytes: ["B", "kB", "MB", "GB", "TB", "PB"].map((suffix, power) => [1000 ** power, ` ${suffix}`]),
  share: [[0.01, "%"]],
};

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const PLAIN = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const LABEL_HEIGHT = 30;

function tickText(value: number, suffix: string): string {
  if (value === 0) return "0";
  if (value < 1e-3 || value >= 1e15) return value.toExponential(0) + suffix;
  // "1.5K GB" would have two prefixes.
  return (suffix && value < 1e6 ? PLAIN : COMPACT).format(value) + suffix;
}

/** Round ticks in the multiple of the unit that suits the peak: hours, say, and not 10,000 seconds. */
export function ticksFor(top: number, unit: LoadAxis["unit"], most = 7): Map<number, string> {
  const multiples: readonly Multiple[] = unit ? MULTIPLES[unit] : [[1, ""]];
  const [size, suffix] = multiples.findLast(([size]) => top >= 2 * size) ?? multiples[0];
  const span = top / size;
  const power = 10 ** Math.floor(Math.log10(span / (most - 1)));
  const gap = power * ([1, 2, 5].find((factor) => span / (power * factor) < most) ?? 10);
  const counts = Array.from({ length: Math.floor(span / gap) + 1 }, (_, at) => at * gap);
  return new Map(counts.map((count) => [count * size, tickText(count, suffix)]));
}

/** A chart's options, with its `marks` below the limit lines, and `onTop` above them. At most two limits. */
export function withLoadAxis(
  { peak, unit, limits }: LoadAxis,
  options: PlotOptions & { width: number; height: number; marginBottom: number; marks: Markish[] },
  onTop: (innerWidth: number) => Markish[],
): PlotOptions {
  const top = (peak > 1e-300 ? peak : 1) * 1.03;
  const ticks = ticksFor(top, unit, options.height < 240 ? 5 : 7);
  const marginTop = 22;
  const marginLeft = 10 + Math.max(...[...ticks.values()].map((tick) => widthOf(tick)));
  const widths = limits.flatMap(({ name, shown }) => [widthOf(name, 600), widthOf(shown)]);
  const room = Math.min(Math.max(4, ...widths), options.width / 4);
  const marginRight = room + 8;

  const pixels = (options.height - options.marginBottom - marginTop) / top;
  const gap = limits.length === 2 ? (limits[1].value - limits[0].value) * pixels : LABEL_HEIGHT;
  const nudge = (Math.max(0, LABEL_HEIGHT - Math.abs(gap)) / 2) * (gap < 0 ? -1 : 1);
  const lines = limits.flatMap(({ name, shown, value, kind }, at) => {
    const colour = kind === "derived" ? "var(--accent)" : "var(--ink)";
    const label = { y: value, frameAnchor: "right", textAnchor: "start", dx: 6, fill: colour } as const;
    const dy = at === 0 ? nudge : -nudge;
    return [
      ruleY([value], { stroke: colour, strokeWidth: 1.5, strokeDasharray: kind === "derived" ? "6 4" : "" }),
      text([fitted(name, room, 600)], { ...label, dy: dy - 7, fontWeight: 600 }),
      text([fitted(shown, room)], { ...label, dy: dy + 7 }),
    ];
  });
  return {
    ...options,
    marginTop,
    marginLeft,
    marginRight,
    y: { domain: [0, top] },
    marks: [
      gridY([...ticks.keys()], { stroke: "var(--line)", strokeOpacity: 1 }),
      axisY([...ticks.keys()], { text: (tick: number) => ticks.get(tick), tickSize: 0, label: null }),
      ...options.marks,
      ...lines,
      ...onTop(options.width - marginLeft - marginRight),
    ],
  };
}
