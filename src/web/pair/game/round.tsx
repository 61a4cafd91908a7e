import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Verdict } from "../../../lab/attack/adversary.js";
import { formatAmount, parseSum, sumOf } from "../../../model/amount.js";
import { over, times } from "../../../model/fraction.js";
import { otherMachine } from "../../../pair/job.js";
import { DEFAULT_MACHINES } from "../../../pair/options.js";
import type { Placement } from "../../../pair/scheduler.js";
import { nearest, showRatio } from "../../../show/words.js";
import { Chart, Legend } from "../../charts/chart.js";
import type { Limit, LoadAxis } from "../../charts/load-axis.js";
import type { Block } from "../../worker/pair/blocks.js";
import { TOTAL_FLOOR } from "../charts/curve.js";
import { drawStacks, STACK_LEGEND } from "../charts/stacks.js";
import { type Position, positionAfter, type Reply, type Rules } from "./position.js";
import { Turn } from "./turn.js";

/** One game under fixed rules. */
export function Round({ rules }: { rules: Rules }): VNode {
  const [replies, setReplies] = useState<readonly Reply[]>([]);
  const [moving, setMoving] = useState<readonly string[]>([]);
  const position = useMemo(() => positionAfter(rules, replies), [rules, replies]);
  const { scheduler, turn } = position;
  const placements = [...scheduler.placements()];
  const axis = axisOf(position);

  // The button that was pressed may be gone, so the keyboard starts again from the top of the panel.
  const panel = useRef<HTMLDivElement>(null);
  const played = useRef(false);
  useEffect(() => {
    if (played.current) panel.current?.focus({ preventScroll: true });
  }, [replies]);
  const play = (next: readonly Reply[]): void => {
    played.current = true;
    setMoving([]);
    setReplies(next);
  };
  return (
    <section class="card round">
      <div class="boards">
        <div>
          <h2>Your schedule</h2>
          <Board label="Your schedule" placements={placements} moving={moving} axis={axis} />
        </div>
        {turn.done && (
          <div>
            <h2>With hindsight</h2>
            <Board label="An optimal placement" placements={turn.witness} moving={[]} axis={axis} />
          </div>
        )}
        <Legend entries={{ ordinary: STACK_LEGEND.ordinary, restricted: STACK_LEGEND.restricted }} />
      </div>
      <div class="story" tabIndex={-1} ref={panel} aria-live="polite">
        {turn.done ? (
          <Outcome position={position} verdict={turn} />
        ) : (
          <Turn
            challenge={turn}
            migration={scheduler.start.migration}
            placements={placements}
            moving={moving}
            onMoving={setMoving}
            onReply={(reply) => play([...replies, reply])}
          />
        )}
        {replies.length > 0 && (
          <p class="buttons">
            <button type="button" onClick={() => play(replies.slice(0, -1))}>
              Take back
            </button>
            <button type="button" onClick={() => play([])}>
              Start again
            </button>
          </p>
        )}
      </div>
    </section>
  );
}

function axisOf({ adversary, scheduler, turn }: Position): LoadAxis {
  const optimum = turn.done ? turn.optimum : "1";
  const promised = "capacity" in adversary.promise ? "Capacity" : "Half total";
  const forced = formatAmount(times(parseSum(adversary.forces, "ratio"), parseSum(optimum, "optimum")));
  const limits: Limit[] = [
    { name: turn.done ? "Optimum" : promised, shown: optimum, value: nearest(optimum), kind: "given" },
    { name: "To beat", shown: forced, value: nearest(forced), kind: "derived" },
  ];
  return { peak: Math.max(1.6, scheduler.makespan), unit: undefined, limits };
}

interface BoardProps {
  readonly label: string;
  readonly placements: readonly Placement[];
  /** Shown already on the other machine. */
  readonly moving: readonly string[];
  readonly axis: LoadAxis;
}

function Board({ label, placements, moving, axis }: BoardProps): VNode {
  const blocks = placements.map((job): Block & { job: Placement } => {
    const moved = moving.includes(job.id);
    const machine = moved ? otherMachine(job.machine) : job.machine;
    const role = moved ? "moved" : "still";
    return { machine, grade: job.grade, role, size: nearest(job.size), count: 1, job };
  });
  const loads = [1, 2].map((machine) =>
    sumOf(blocks.filter((block) => block.machine === machine).map(({ job }) => job.size)),
  );
  const stacks = {
    blocks,
    loads,
    naming: { machines: DEFAULT_MACHINES },
    axis: { ...axis, peak: Math.max(axis.peak, ...loads.map(nearest)) },
  };
  return (
    <Chart label={`${label}: loads ${loads.join(" and ")}`} draw={(width) => drawStacks(stacks, width)} />
  );
}

function Outcome({ position, verdict }: { position: Position; verdict: Verdict }): VNode {
  const { adversary, scheduler } = position;
  const { makespan } = scheduler.exact;
  const ratio = formatAmount(over(parseSum(makespan, "makespan"), parseSum(verdict.optimum, "optimum")));
  const forces = formatAmount(parseSum(adversary.forces, "ratio"));
  const irrational = adversary.construction === "two-equal-jobs";
  const bound = irrational ? TOTAL_FLOOR.toFixed(3) : showRatio(sumOf([adversary.bound]));
  return (
    <>
      <p class="eyebrow">The input is complete</p>
      <h3>Your ratio is {showRatio(ratio)}</h3>
      <p>
        Your makespan is {makespan}, and the same jobs fit within {verdict.optimum}.
        {ratio === forces && " Nobody does better."}
      </p>
      <h4>Why</h4>
      <p>{verdict.why}</p>
      <h4>Why nobody beats it</h4>
      <p>
        The adversary has an answer to every reply, and each game ends at a ratio of {showRatio(forces)} or
        more.
        {adversary.forces !== adversary.bound && ` Finer sizes bring that as near as you like to ${bound}.`}
      </p>
      <p>Take a reply back and try another.</p>
    </>
  );
}
