import { axisX, dot, line, type Markish, plot, text } from "@observablehq/plot";
import { counted } from "../../../model/count.js";
import type { TradeOffPoint } from "../../../rebalance/result.js";
import { showLevel, showTimes } from "../../../show/level-words.js";
import { percent, showAmount } from "../../../show/words.js";
import { type Limit, ticksFor, withLoadAxis } from "../../charts/load-axis.js";
import { onClickX } from "../../charts/over-time.js";
import type { RebalanceOverview } from "../../worker/fleet/rebalance.js";
import { limitsOf } from "../levels.js";

type Spot = Pick<TradeOffPoint, "moved" | "makespan" | "worstRatio">;

const IDEAL: Limit = { name: "Ideal", shown: "100%", value: 1, kind: "derived" };

/** The fullest machine, or the worst of several resources, against the size moved, with the plan marked. A click gives a share of the total. */
export function drawTradeOff(
  points: readonly TradeOffPoint[],
  { boards, total, moved }: RebalanceOverview,
  width: number,
  onShare?: (share: number) => void,
): Element {
  const [{ gauge, unit, makespan }] = boards;
  const ratios = boards.flatMap(({ makespan, ideal }) => (ideal === undefined ? [] : makespan / ideal || 1));
  const isSingle = ratios.length < 2;
  const plan: Spot = { moved, makespan, worstRatio: Math.max(...ratios) };
  const at = {
    x: ({ moved }: Spot) => moved / total,
    y: ({ makespan, worstRatio = 1 }: Spot) => (isSingle ? makespan / gauge.whole : worstRatio),
  };
  const end = Math.max(...[plan, ...points].map(at.x)) || 1;
  const limits = isSingle ? limitsOf(boards[0]) : [IDEAL];
  const peak = Math.max(...[plan, ...points].map(at.y), ...limits.map(({ value }) => value));
  const ticks = ticksFor(end, "share", width < 500 ? 4 : 8);
  const title = ({ exact, moved, moveCount, makespan, worstRatio = 1 }: TradeOffPoint): string => {
    const level = isSingle ? showLevel(makespan, gauge) : `${showTimes(worstRatio)} times the ideal`;
    return `${showAmount(exact.moved, unit)} (${percent(moved, total)}) in ${counted(moveCount, "move")}: ${level}`;
  };
  const marks = [
    axisX([...ticks.keys()], {
      text: (tick: number) => ticks.get(tick),
      label: "Size moved, as a share of the total",
      labelAnchor: "center",
      labelArrow: false,
    }),
  ];
  const share = at.x(plan) / end;
  // The curve falls to the right, so the room is below it, except at its start and just above a line.
  const lines = [0, ...limits.map(({ value }) => value)].filter((value) => value <= at.y(plan));
  const isBelow = share > 0.15 && at.y(plan) - Math.max(...lines) > 0.15 * peak;
  const onTop = (): Markish[] => [
    line(points, { ...at, stroke: "var(--second)", strokeWidth: 2.5 }),
    dot(points, { ...at, r: 3.5, fill: "var(--second)", title, ariaDescription: "budgets" }),
    dot([plan], {
      ...at,
      r: 7,
      stroke: "var(--warm)",
      strokeWidth: 3,
      pointerEvents: "none",
      ariaDescription: "this plan",
    }),
    text([plan], {
      ...at,
      text: () => "This plan",
      textAnchor: share < 0.15 ? "start" : share > 0.85 ? "end" : "middle",
      dy: isBelow ? 18 : -17,
      fill: "var(--ink)",
      fontWeight: 600,
      stroke: "var(--card)",
      strokeWidth: 4,
      paintOrder: "stroke",
    }),
  ];
  const x = { domain: [0, end], inset: 10 };
  const chart = plot(
    withLoadAxis({ peak, unit: "share", limits }, { width, height: 270, marginBottom: 40, x, marks }, onTop),
  );
  return onShare ? onClickX(chart, onShare) : chart;
}
