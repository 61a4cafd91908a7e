import { axisX, axisY, dot, gridY, line, plot, rectX, ruleX, ruleY, text } from "@observablehq/plot";
import { compare, type Fraction, fraction, toNumber } from "../../../model/fraction.js";
import { provedRatio, type RuleName, ruleFor } from "../../../pair/policies/curve.js";
import type { Knowledge } from "../../../pair/schedule.js";
import { nearest } from "../../../show/words.js";

/** With a known total, no algorithm does better than this, whatever the migration. */
export const TOTAL_FLOOR = (Math.sqrt(33) - 1) / 4;

export const CURVE_LEGEND = {
  "curve-capacity": "capacity known",
  "curve-total": "total known",
  "curve-nothing": "nothing known",
  "curve-floor": `floor with a known total, ${TOTAL_FLOOR.toFixed(3)}`,
};

const LOOKS = {
  total: { stroke: "var(--warm)", strokeWidth: 7, strokeOpacity: 0.55 },
  nothing: { stroke: "var(--muted)", strokeWidth: 2, strokeDasharray: "7 5" },
  capacity: { stroke: "var(--accent)", strokeWidth: 2.5 },
} as const;

/** Every corner of the curves is a multiple of 1/12, so these samples hit them all. */
const SAMPLES_PER_UNIT = 120n;
const USUAL_END = 5;

function samplesUpTo(end: number): Fraction[] {
  const factors: Fraction[] = [];
  const last = BigInt(end) * SAMPLES_PER_UNIT;
  for (let at = 0n; at < last; at += at < 3n * SAMPLES_PER_UNIT ? 1n : at / 30n) {
    factors.push(fraction(at, SAMPLES_PER_UNIT));
  }
  return [...factors, fraction(BigInt(end))];
}

function rangesOf(factors: readonly Fraction[]): { rule: RuleName; from: number; to: number }[] {
  const ranges: ReturnType<typeof rangesOf> = [];
  for (const migration of factors) {
    const [rule, at, last] = [ruleFor({ knows: "capacity", migration }), toNumber(migration), ranges.at(-1)];
    if (last) last.to = at;
    if (last?.rule !== rule) ranges.push({ rule, from: at, to: at });
  }
  return ranges;
}

/** The proved guarantees as a function of the migration factor, with one factor marked. */
export function drawCurve(current: Fraction | undefined, width: number): Element {
  const beyond = current && compare(current, fraction(BigInt(USUAL_END))) > 0;
  const end = beyond ? Math.ceil(toNumber(current) * 1.1) : USUAL_END;
  const factors = samplesUpTo(end);
  const ranges = rangesOf(factors).filter(({ rule }) => rule !== "H");
  const kinds = Object.keys(LOOKS) as Knowledge[];
  const ratioAt = (knows: Knowledge, migration: Fraction): number =>
    toNumber(provedRatio({ knows, migration }));
  // C and D have narrow ranges. A scale that is linear near 0 and then logarithmic leaves room to name them.
  const x = { type: "symlog", constant: 0.8, domain: [0, end] } as const;
  const place = (factor: number): number => Math.log1p(factor / x.constant);
  const pixels = (from: number, to: number): number =>
    ((place(to) - place(from)) / place(end)) * (width - 60);
  const named: [string, number][] = [];
  for (const name of ["0", "1", "2.5", String(end), "1/2", "3/4", "2/3", "10", "100", "1000"]) {
    const factor = nearest(name);
    const crowded = named.some(([, other]) => Math.abs(pixels(other, factor)) < 22);
    if (factor <= end && !crowded) named.push([name, factor]);
  }
  return plot({
    width,
    height: Math.max(320, Math.min(440, width / 2)),
    marginTop: 28,
    marginLeft: 44,
    marginRight: 16,
    marginBottom: 46,
    x,
    y: { domain: [1, 1.72] },
    marks: [
      rectX(ranges, {
        x1: "from",
        x2: "to",
        fill: "var(--accent)",
        fillOpacity: (_: unknown, at: number) => (at % 2 === 0 ? 0.045 : 0.11),
      }),
      gridY({ stroke: "var(--line)", strokeOpacity: 1, ticks: 7 }),
      axisY({ tickSize: 0, ticks: 7, label: null }),
      axisX(
        named.map(([, factor]) => factor),
        {
          text: (_: number, at: number) => named[at][0],
          label: null,
        },
      ),
      text(["Migration factor M (compressed to the right)"], { frameAnchor: "bottom", dy: 40 }),
      text(ranges, {
        x: ({ from, to }) => x.constant * Math.expm1((place(from) + place(to)) / 2),
        text: ({ rule, from, to }) => (pixels(from, to) > 90 ? `Algorithm ${rule}` : rule),
        frameAnchor: "top",
        dy: -16,
        fill: "var(--accent)",
        fontWeight: 600,
      }),
      ruleY([TOTAL_FLOOR], { stroke: "var(--warm)", strokeWidth: 2, strokeDasharray: "2 4" }),
      kinds.map((knows) =>
        line(factors, {
          x: toNumber,
          y: (migration: Fraction) => ratioAt(knows, migration),
          ...LOOKS[knows],
        }),
      ),
      current && [
        ruleX([toNumber(current)], { stroke: "var(--ink)", strokeOpacity: 0.6, ariaDescription: "current" }),
        kinds.map((knows) =>
          dot([[toNumber(current), ratioAt(knows, current)]], {
            r: 5,
            fill: LOOKS[knows].stroke,
            stroke: "var(--card)",
            strokeWidth: 2,
          }),
        ),
        text([`M = ${Number(toNumber(current).toPrecision(4))}`], {
          x: toNumber(current),
          frameAnchor: "bottom",
          ...(pixels(0, toNumber(current)) > width / 2
            ? { textAnchor: "end", dx: -6 }
            : { textAnchor: "start", dx: 6 }),
          dy: -8,
          fill: "var(--ink)",
          fontWeight: 600,
        }),
      ],
    ],
  });
}
