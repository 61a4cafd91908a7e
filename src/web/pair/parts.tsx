// Small pieces that several of the pair's views share.
import type { VNode } from "preact";
import { InputError } from "../../model/errors.js";
import { type Fraction, toNumber } from "../../model/fraction.js";
import { parseMigration } from "../../model/options.js";
import type { Grade } from "../../pair/job.js";
import { nearest } from "../../show/words.js";
import { DialField, type TextProps } from "../parts/fields.js";

export function GradeTag({ grade }: { grade: Grade }): VNode {
  const name = grade === 1 ? "restricted" : "ordinary";
  return <span class={`tag ${name}`}>{name}</span>;
}

export function Budget(props: { used: string; budget: string; show: (exact: string) => string }): VNode {
  const { used, budget, show } = props;
  return (
    <label class="budget">
      <progress value={nearest(used)} max={nearest(budget) || 1} />
      {show(used)} of a budget of {show(budget)}
    </label>
  );
}

/** The factor that was typed, or else why it is not one. */
export function readMigration(text: string): { factor?: Fraction; error?: string } {
  try {
    return { factor: parseMigration(text.trim()) };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}

export function MigrationField(props: Omit<TextProps, "label">): VNode {
  const { factor, error = props.error } = readMigration(props.value);
  return (
    <DialField
      {...props}
      label="Migration factor M"
      hint="An arrival may move up to M times its own size."
      error={error}
      slider={{ label: "Slider for M", value: factor ? toNumber(factor) : 0, max: 5, step: 0.05 }}
      textAt={String}
    />
  );
}
