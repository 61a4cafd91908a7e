import type { VNode } from "preact";
import { useCallback, useEffect, useRef } from "preact/hooks";
import { numeral } from "../../model/count.js";
import { Chart, Legend } from "../charts/chart.js";
import type { LoadAxis } from "../charts/load-axis.js";
import { drawStacks, STACK_LEGEND } from "../charts/stacks.js";
import { type OpenPlan, useAnswer } from "../remote.js";
import { Story } from "./story.js";

interface Props {
  readonly plan: OpenPlan;
  readonly axis: LoadAxis;
  readonly step: number;
  readonly onStep: (step: number) => void;
}

const ARROWS = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
]);

/** The stacks after any arrival, and what that arrival did. */
export function Stepper({ plan, axis, step, onStep }: Props): VNode {
  const { start, summary } = plan.overview;
  // The axis travels with the frame, so that one plan's jobs are never drawn to another's scale.
  const frame = useAnswer(
    useCallback(
      async () => ({ ...(await plan.planner.frame(step)), naming: start, axis }),
      [plan, step, axis],
    ),
  );
  const draw = useCallback((width: number) => (frame ? drawStacks(frame, width) : new Text()), [frame]);

  const slider = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const direction = ARROWS.get(event.key);
      const inField = (event.target as Element).closest("input, textarea, select");
      const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
      if (!direction || inField || modified || !slider.current?.offsetParent) return;
      event.preventDefault();
      slider.current.valueAsNumber += direction;
      slider.current.dispatchEvent(new Event("input"));
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  // A button that is merely marked as disabled keeps the keyboard's focus at either end.
  const jump = (label: string, to: number | undefined, text = label): VNode => (
    <button
      type="button"
      aria-label={label}
      aria-disabled={to === undefined}
      onClick={() => to !== undefined && onStep(to)}
    >
      {text}
    </button>
  );
  return (
    <>
      <header>
        <h2>Schedule</h2>
        <Legend entries={STACK_LEGEND} />
      </header>
      <Chart label="The two machines as stacks of jobs" draw={draw} />
      <div class="scrubber">
        {jump("Previous arrival", step > 0 ? step - 1 : undefined, "←")}
        <input
          type="range"
          aria-label="Arrival"
          min={0}
          max={summary.jobs}
          value={step}
          ref={slider}
          onInput={(event) => onStep(event.currentTarget.valueAsNumber)}
        />
        {jump("Next arrival", step < summary.jobs ? step + 1 : undefined, "→")}
        <span class="buttons">
          {jump("Previous move", frame?.previousMove)}
          {jump("Next move", frame?.nextMove)}
        </span>
      </div>
      <div class="story" aria-live="polite">
        {frame && (
          <p class="eyebrow">
            Arrival {numeral(frame.step)} of {numeral(summary.jobs)}
          </p>
        )}
        {frame && <Story arrival={frame.arrival} start={frame.naming} />}
      </div>
    </>
  );
}
