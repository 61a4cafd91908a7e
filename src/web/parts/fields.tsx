import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

/** The attributes that tie a control to its label and message. */
interface Control {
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

export interface TextProps extends Omit<FieldProps, "children"> {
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

interface DialProps extends TextProps {
  readonly placeholder?: string;
  readonly slider: {
    readonly label: string;
    readonly value: number;
    readonly max: number;
    readonly step: number;
  };
  /** The text that a position of the slider stands for. */
  readonly textAt: (position: number) => string;
}

/** A box for any value, beside a slider for the usual ones. */
export function DialField({ value, onChange, placeholder, slider, textAt, ...field }: DialProps): VNode {
  return (
    <Field {...field}>
      {(control) => (
        <div class="dial">
          <input
            {...control}
            type="text"
            autocomplete="off"
            placeholder={placeholder}
            value={value}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          <input
            type="range"
            aria-label={slider.label}
            aria-valuetext={value || placeholder}
            min={0}
            max={slider.max}
            step={slider.step}
            value={slider.value}
            onInput={(event) => onChange(textAt(event.currentTarget.valueAsNumber))}
          />
        </div>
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
