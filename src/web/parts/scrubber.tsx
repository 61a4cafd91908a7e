// Stepping through a plan.
import type { RefObject, VNode } from "preact";
import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { capitalised } from "./figure.js";

export interface Stepping {
  readonly step: number;
  readonly last: number;
  readonly onStep: (step: number) => void;
  /** Goes to a step, and brings the slider into view. */
  readonly visit: (step: number) => void;
  /** For the card that holds the slider. */
  readonly card: RefObject<HTMLElement | null>;
}

/** A step belongs to its plan: a new plan opens at its end. */
export function useStepping(plan: object, last: number): Stepping {
  const card = useRef<HTMLElement>(null);
  const [chosen, setChosen] = useState<{ plan: object; step: number }>();
  const onStep = useCallback(
    (to: number) => setChosen({ plan, step: Math.max(0, Math.min(last, to)) }),
    [plan, last],
  );
  const visit = (to: number): void => {
    onStep(to);
    card.current?.querySelector("input")?.focus({ preventScroll: true });
    card.current?.scrollIntoView();
  };
  return { step: chosen?.plan === plan ? chosen.step : last, last, onStep, visit, card };
}

const ARROWS = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
]);

interface Props {
  /** What a step is. */
  readonly noun: string;
  readonly stepping: Stepping;
  readonly frame: { readonly previousMove?: number; readonly nextMove?: number } | undefined;
}

export function Scrubber({ noun, stepping: { step, last, onStep }, frame }: Props): VNode {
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
    <div class="scrubber">
      {jump(`Previous ${noun}`, step > 0 ? step - 1 : undefined, "←")}
      <input
        type="range"
        aria-label={capitalised(noun)}
        min={0}
        max={last}
        value={step}
        ref={slider}
        onInput={(event) => onStep(event.currentTarget.valueAsNumber)}
      />
      {jump(`Next ${noun}`, step < last ? step + 1 : undefined, "→")}
      <span class="buttons">
        {jump("Previous move", frame?.previousMove)}
        {jump("Next move", frame?.nextMove)}
      </span>
    </div>
  );
}
