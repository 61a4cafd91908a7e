// What the two playgrounds have in common.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { PlanState } from "../remote.js";
import type { Content, Problem, Reading } from "../worker/form.js";
import { Field, TextField } from "./fields.js";

export const OWN_EXAMPLE = "This report";

/** Made-up sizes from 40 up with a long tail, spread by the golden ratio so that every visit has the same. */
export function longTail(index: number): number {
  return Math.ceil(40 / (((index + 1) * 0.618034) % 1) ** 0.95);
}

export function isSame(a: Content, b: Content): boolean {
  return a.file === b.file && a.text === b.text;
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

interface FoldedProps<Key extends string> {
  readonly summary: string;
  readonly fields: Readonly<Record<Key, readonly [label: string, hint: string]>>;
  readonly values: Readonly<Record<Key, string>>;
  readonly problem: Problem | undefined;
  readonly onChange: (values: Readonly<Record<Key, string>>) => void;
}

export function FoldedFields<Key extends string>({
  summary,
  fields,
  values,
  problem,
  onChange,
}: FoldedProps<Key>): VNode {
  // Opens for an example that uses these fields and for a message about them, and never closes by itself.
  const more = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (more.current && Object.values(values).some(Boolean)) more.current.open = true;
  }, [values, problem]);
  return (
    <details ref={more}>
      <summary>{summary}</summary>
      <div class="form">
        {(Object.keys(fields) as Key[]).map((key) => (
          <TextField
            key={key}
            label={fields[key][0]}
            hint={fields[key][1]}
            error={errorIn(problem, key)}
            value={values[key]}
            onChange={(text) => onChange({ ...values, [key]: text })}
          />
        ))}
      </div>
    </details>
  );
}

const READING_FIELDS = {
  restrict: ["Restrict by rule", "As --restrict: gpu, processors>32 or id~train."],
  id: ["Id column", "As --id. Found by its name if left empty."],
  size: ["Size column", "As --size."],
  grade: ["Grade column", "As --grade."],
} as const;

type ReadingProps = Pick<FoldedProps<keyof Reading>, "problem" | "onChange"> & { readonly reading: Reading };

export function ReadingFields({ reading, ...rest }: ReadingProps): VNode {
  return (
    <FoldedFields summary="Restriction and columns" fields={READING_FIELDS} values={reading} {...rest} />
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
      <output class={busy ? "status working" : "status"}>{status}</output>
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
