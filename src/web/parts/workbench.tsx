// What the two playgrounds have in common.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { PlanState } from "../remote.js";
import type { Problem, Reading } from "../worker/form.js";
import { Field, TextField } from "./fields.js";

export const BY_NAME: Reading = { id: "", size: "", grade: "", restrict: "" };

/** Made-up sizes from 40 up with a long tail, spread by the golden ratio so that every visit has the same. */
export function longTail(index: number): number {
  return Math.ceil(40 / (((index + 1) * 0.618034) % 1) ** 0.95);
}

export function errorIn(problem: Problem | undefined, field: string): string | undefined {
  return problem?.field === field ? problem.message : undefined;
}

interface ExampleProps<Example> {
  readonly examples: Readonly<Record<string, Example>>;
  readonly isShown: (example: Example) => boolean;
  readonly onChoose: (example: Example) => void;
}

export function ExampleField<Example>({ examples, isShown, onChoose }: ExampleProps<Example>): VNode {
  const names = Object.keys(examples);
  return (
    <Field label="Example">
      {(control) => (
        <select
          {...control}
          value={names.find((name) => isShown(examples[name])) ?? ""}
          onChange={(event) => onChoose(examples[event.currentTarget.value])}
        >
          <option value="" hidden>
            Your own jobs
          </option>
          {names.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface ReadingProps {
  readonly reading: Reading;
  readonly problem: Problem | undefined;
  readonly onChange: (reading: Reading) => void;
}

export function ReadingFields({ reading, problem, onChange }: ReadingProps): VNode {
  // Opens for an example that uses these fields and for a message about them, and never closes by itself.
  const more = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (more.current && Object.values(reading).some(Boolean)) more.current.open = true;
  }, [reading, problem]);
  const field = (key: keyof Reading, label: string, hint: string): VNode => (
    <TextField
      label={label}
      hint={hint}
      error={errorIn(problem, key)}
      value={reading[key]}
      onChange={(text) => onChange({ ...reading, [key]: text })}
    />
  );
  return (
    <details ref={more}>
      <summary>Restriction and columns</summary>
      <div class="form">
        {field("restrict", "Restrict by rule", "As --restrict: gpu, processors>32 or id~train.")}
        {field("id", "Id column", "As --id. Found by its name if left empty.")}
        {field("size", "Size column", "As --size.")}
        {field("grade", "Grade column", "As --grade.")}
      </div>
    </details>
  );
}

interface ResultsProps {
  readonly state: Omit<PlanState<{ overview: unknown }>, "plan"> & {
    readonly plan?: { readonly notices: readonly string[] };
  };
  readonly children: ComponentChildren;
}

export function Results({ state: { plan, problem, busy }, children }: ResultsProps): VNode {
  const status = busy
    ? "Working…"
    : problem && `Correct the marked field.${plan ? " This is the last good result." : ""}`;
  return (
    <div class="results" aria-busy={busy} data-stale={problem !== undefined}>
      <output class="status">{status}</output>
      {plan && plan.notices.length > 0 && (
        <ul class="notices">
          {plan.notices.map((notice) => (
            <li key={notice}>{notice}</li>
          ))}
        </ul>
      )}
      {children}
    </div>
  );
}
