import type { VNode } from "preact";
import { useCallback, useEffect, useMemo, useRef, useState } from "preact/hooks";
import { usablePolicies } from "../../pair/compare.js";
import type { PolicyName } from "../../pair/policies/built-in.js";
import { Choice, Field, MigrationField, TextField } from "../parts.js";
import { usePlan } from "../remote.js";
import { Report } from "../report/report.js";
import { capitalised } from "../words.js";
import type { Draft, Problem, Reading } from "../worker/draft.js";
import { Comparison } from "./comparison.js";
import { EXAMPLES } from "./examples.js";
import { JobsField } from "./jobs-field.js";

type Form = Omit<Draft, "migration">;

const PROMISE_HINTS = {
  capacity: "Your promise that both loads can fit within this. Write auto for the optimum.",
  total: "Your promise of what the sizes add up to. Write auto for their sum.",
};

export function Playground(props: { migration: string; onMigration: (text: string) => void }): VNode {
  const { migration, onMigration } = props;
  const [form, setForm] = useState<Form>({ ...Object.values(EXAMPLES)[0], policy: "fit" });
  const change = useCallback((fields: Partial<Form>) => setForm((old) => ({ ...old, ...fields })), []);
  const { knows } = form;
  const policies = usablePolicies(knows === "nothing" ? {} : { [knows]: form[knows] });
  const policy = policies.includes(form.policy) ? form.policy : "fit";
  const draft = useMemo(() => ({ ...form, migration, policy }), [form, migration, policy]);
  const { plan, problem, busy } = usePlan(draft);

  // Opens for an example that uses these fields and for a message about them, and never closes by itself.
  const more = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (more.current && Object.values(form.reading).some(Boolean)) more.current.open = true;
  }, [form.reading, problem]);

  const errorIn = (field: Problem["field"]): string | undefined =>
    problem?.field === field ? problem.message : undefined;
  const readingField = (key: keyof Reading, label: string, hint: string): VNode => (
    <TextField
      label={label}
      hint={hint}
      error={errorIn(key)}
      value={form.reading[key]}
      onChange={(text) => change({ reading: { ...form.reading, [key]: text } })}
    />
  );
  const shownExample = Object.keys(EXAMPLES).find((name) => !form.file && EXAMPLES[name].text === form.text);
  const status = busy
    ? "Working…"
    : problem && `Mend the marked field.${plan ? " This is the last good result." : ""}`;
  return (
    <>
      <h1>Playground</h1>
      <p class="lead">
        Jobs arrive one at a time. Machine 1 takes any job, and machine 2 only the ordinary ones.
      </p>
      <div class="workbench">
        <div class="card form">
          <Field label="Example">
            {(control) => (
              <select
                {...control}
                value={shownExample ?? ""}
                onChange={(event) => change(EXAMPLES[event.currentTarget.value])}
              >
                <option value="" hidden>
                  Your own jobs
                </option>
                {Object.keys(EXAMPLES).map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            )}
          </Field>
          <JobsField text={form.text} file={form.file} error={errorIn("jobs")} onChange={change} />
          <Choice
            label="Known in advance"
            options={{ capacity: "capacity", total: "total", nothing: "nothing" }}
            value={knows}
            onChange={(knows) => change({ knows })}
          />
          {knows !== "nothing" && (
            <TextField
              label={capitalised(knows)}
              hint={PROMISE_HINTS[knows]}
              error={errorIn("promise")}
              value={form[knows]}
              onChange={(text) => change({ [knows]: text })}
            />
          )}
          <MigrationField value={migration} onChange={onMigration} />
          <Choice
            label="Policy"
            options={Object.fromEntries(policies.map((name) => [name, name])) as Record<PolicyName, string>}
            value={policy}
            onChange={(policy) => change({ policy })}
          />
          <details ref={more}>
            <summary>Restriction and columns</summary>
            <div class="form">
              {readingField("restrict", "Restrict by rule", "As --restrict: gpu, processors>32 or id~train.")}
              {readingField("id", "Id column", "As --id. Found by its name if left empty.")}
              {readingField("size", "Size column", "As --size.")}
              {readingField("grade", "Grade column", "As --grade.")}
            </div>
          </details>
        </div>
        <div class="results" aria-busy={busy} data-stale={problem !== undefined}>
          <output class="status">{status}</output>
          {plan && plan.notices.length > 0 && (
            <ul class="notices">
              {plan.notices.map((notice) => (
                <li key={notice}>{notice}</li>
              ))}
            </ul>
          )}
          {plan && (
            <Report plan={plan}>
              <Comparison plan={plan} />
            </Report>
          )}
        </div>
      </div>
    </>
  );
}
