import type { VNode } from "preact";
import { Field, type TextProps } from "../../parts/fields.js";

interface Props extends Omit<TextProps, "label"> {
  /** As shares of the total: the most that is worth moving, and what the plan on show has spent. */
  readonly most: number;
  readonly spent: number;
}

const NOTCHES = 100;

/** A share as a budget, to no more digits than a pointer can mean. */
export function budgetOf(share: number): string {
  return `${Number((100 * Math.max(0, share)).toPrecision(3))}%`;
}

/** A box for any budget, beside a slider that ends at no limit. */
export function BudgetField({ value, onChange, error, most, spent }: Props): VNode {
  const typed = /^\s*([\d.]+)\s*%\s*$/.exec(value);
  const share = typed ? Number(typed[1]) / 100 : value.trim() ? spent : most;
  return (
    <Field
      label="Budget"
      hint="The most to move, as a size or a share: 500GB or 5%. Draining is not counted."
      error={error}
    >
      {(control) => (
        <div class="dial">
          <input
            {...control}
            type="text"
            autocomplete="off"
            placeholder="no limit"
            value={value}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          <input
            type="range"
            aria-label="Slider for the budget"
            aria-valuetext={value || "no limit"}
            min={0}
            max={NOTCHES}
            value={Math.round((NOTCHES * share) / most)}
            onInput={({ currentTarget: { valueAsNumber: notch } }) =>
              onChange(notch === NOTCHES ? "" : budgetOf((most * notch) / NOTCHES))
            }
          />
        </div>
      )}
    </Field>
  );
}
