// Small pieces that several views share.

import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import { InputError } from "../model/errors.js";
import { type Fraction, toNumber } from "../model/fraction.js";
import { parseMigration } from "../model/options.js";
import type { Grade } from "../pair/job.js";
import { nearest } from "../show/words.js";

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

/** The attributes that tie a control to its label and message. */
export interface Control {
  readonly id: string;
  readonly "aria-invalid": boolean;
  readonly "aria-describedby": string;
}

interface FieldProps {
  readonly label: string;
  readonly hint?: string;
  readonly error?: string;
  readonly children: (control: Control) => ComponentChildren;
}

/** A labelled control, with its hint or its error beneath. */
export function Field({ label, hint, error, children }: FieldProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, "aria-invalid": error !== undefined, "aria-describedby": `${id}-message` })}
      <p id={`${id}-message`} class={error ? "error" : "hint"} aria-live="polite">
        {error ?? hint}
      </p>
    </div>
  );
}

interface TextProps extends Omit<FieldProps, "children"> {
  readonly value: string;
  readonly onChange: (text: string) => void;
}

export function TextField({ value, onChange, ...field }: TextProps): VNode {
  return (
    <Field {...field}>
      {(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          spellcheck={false}
          value={value}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly options: Readonly<Record<Value, string>>;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export function Choice<Value extends string>({ label, options, value, onChange }: ChoiceProps<Value>): VNode {
  const group = useId();
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="segments">
        {(Object.keys(options) as Value[]).map((option) => (
          <label key={option}>
            <input type="radio" name={group} checked={option === value} onChange={() => onChange(option)} />
            {options[option]}
          </label>
        ))}
      </div>
    </fieldset>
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

/** A box for any exact factor, beside a slider for the usual ones. */
export function MigrationField({ value, onChange, ...props }: Omit<TextProps, "label">): VNode {
  const { factor, error = props.error } = readMigration(value);
  const onInput = (event: Event): void => onChange((event.currentTarget as HTMLInputElement).value);
  return (
    <Field label="Migration factor M" hint="An arrival may move up to M times its own size." error={error}>
      {(control) => (
        <div class="migration">
          <input {...control} type="text" autocomplete="off" value={value} onInput={onInput} />
          <input
            type="range"
            aria-label="Slider for M"
            min={0}
            max={5}
            step={0.05}
            value={factor ? toNumber(factor) : 0}
            onInput={onInput}
          />
        </div>
      )}
    </Field>
  );
}
