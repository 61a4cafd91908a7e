import type { VNode } from "preact";
import { DialField, type TextProps } from "../../parts/fields.js";

interface Props extends Omit<TextProps, "label"> {
  /** As shares of the total: the most that is worth moving, and what the plan on show has spent. */
  readonly most: number;
  readonly spent: number;
  /** Said here too, since this stays in view. */
  readonly isBusy: boolean;
}

const NOTCHES = 100;

/** A share as a budget, to no more digits than a pointer can mean. */
export function budgetOf(share: number): string {
  return `${Number((100 * Math.max(0, share)).toPrecision(3))}%`;
}

/** The slider ends at no limit. */
export function BudgetField({ most, spent, isBusy, ...field }: Props): VNode {
  const typed = /^\s*([\d.]+)\s*%\s*$/.exec(field.value);
  const share = typed ? Number(typed[1]) / 100 : field.value.trim() ? spent : most;
  const value = Math.round((NOTCHES * share) / most);
  return (
    <div class="card budget-bar">
      <DialField
        {...field}
        label="Budget"
        hint="The most to move, such as 500GB or 5%. Draining is not counted."
        placeholder="no limit"
        slider={{ label: "Slider for the budget", value, max: NOTCHES, step: 1 }}
        textAt={(notch) => (notch === NOTCHES ? "" : budgetOf((most * notch) / NOTCHES))}
      />
      {isBusy && <span class="working">Planning…</span>}
    </div>
  );
}
