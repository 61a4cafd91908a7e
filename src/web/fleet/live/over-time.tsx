import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { levelPercent } from "../../../show/level-words.js";
import { showAmount } from "../../../show/words.js";
import { Chart, Legend } from "../../charts/chart.js";
import type { LoadAxis } from "../../charts/load-axis.js";
import { drawOverTime } from "../../charts/over-time.js";
import { Scrubber, type Stepping } from "../../parts/scrubber.js";
import type { LiveFrame, LiveOverview } from "../../worker/fleet/live.js";
import type { Point } from "../../worker/series.js";
import { CAPACITY } from "../levels.js";
import { Story } from "./story.js";

interface Props {
  readonly overview: LiveOverview;
  readonly frame: LiveFrame;
  readonly stepping: Stepping;
}

/** A ceiling or a capacity further above the fullest machine than this is left off, as it would flatten the rest. */
const HEADROOM = 2;

/** The levels after every event, and the way to step through them. */
export function OverTime({ overview, frame, stepping }: Props): VNode {
  const { start, series, earlier, guaranteed, end } = overview;
  const { step, onStep, card } = stepping;
  const { gauge, machines } = end.board;
  const { unit } = start;
  const isEqual = [...start.machines, ...machines].every(({ weight }) => weight === "1");
  const draw = useCallback(
    (width: number) => {
      const axis = axisOf(overview);
      const lines = {
        first: series.fullest,
        second: series.fair,
        ...(guaranteed && { ceiling: series.ceiling }),
      };
      return drawOverTime({ label: "Events", lines, axis, height: 340, earlier, step, onStep }, width);
    },
    [overview, step, onStep],
  );
  // The figures above the chart are shares, and without capacities its axis is not, so the legend has both.
  const show = (level: number): string => {
    const share = levelPercent(level, frame.board.gauge);
    if (gauge.hasCapacities) return share;
    const load = showAmount(String(Number(level.toPrecision(4))), unit);
    return level > 0 && frame.board.gauge.whole > 0 ? `${load} (${share})` : load;
  };
  const { fullest, fair, ceiling } = frame.levels;
  return (
    <section class="card schedule levels" ref={card}>
      <header>
        <h2>{gauge.hasCapacities ? "How full" : isEqual ? "Load" : "Load per unit of weight"} over time</h2>
        <Legend
          entries={{
            first: `fullest machine ${show(fullest)}`,
            second: `fair level ${show(fair)}`,
            ...(guaranteed && { ceiling: `ceiling ${show(ceiling)}` }),
          }}
        />
      </header>
      <div>
        <Chart label="The fullest machine, the fair level and the ceiling after each event" draw={draw} />
        <p class="hint">
          The fair level is what the work would reach if it could be divided freely.
          {guaranteed && " No machine is given work that takes it above the ceiling."}
          {!gauge.hasCapacities && " The percentages are of an even share."}
        </p>
      </div>
      <Scrubber noun="event" stepping={stepping} frame={frame} />
      <Story frame={frame} overview={overview} />
    </section>
  );
}

function axisOf({ start: { unit }, series, guaranteed, end }: LiveOverview): LoadAxis {
  const top = (points: readonly Point[]): number => Math.max(...points.map(({ value }) => value));
  const fullest = top(series.fullest);
  const peak = guaranteed ? Math.max(fullest, Math.min(top(series.ceiling), HEADROOM * fullest)) : fullest;
  if (!end.board.gauge.hasCapacities) return { peak, unit, limits: [] };
  if (HEADROOM * fullest < 1) return { peak, unit: "share", limits: [] };
  return { peak: Math.max(1, fullest), unit: "share", limits: [CAPACITY] };
}
