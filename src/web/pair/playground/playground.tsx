import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { usablePolicies } from "../../../pair/compare.js";
import type { PolicyName } from "../../../pair/policies/built-in.js";
import { Choice, TextField } from "../../parts/fields.js";
import { capitalised } from "../../parts/figure.js";
import { FileField } from "../../parts/file-field.js";
import { ExampleField, errorIn, isSame, OWN_EXAMPLE, ReadingFields, Results } from "../../parts/workbench.js";
import { usePlan } from "../../remote.js";
import type { Draft, PairExample } from "../../worker/pair/draft.js";
import { MigrationField } from "../parts.js";
import { Report } from "../report/report.js";
import { Comparison } from "./comparison.js";
import { EXAMPLES } from "./examples.js";

type Form = Omit<Draft, "migration">;

const PROMISE_HINTS = {
  capacity: "Your promise that both loads can fit within this. Write auto for the optimum.",
  total: "Your promise of what the sizes add up to. Write auto for their sum.",
};

interface Props {
  readonly migration: string;
  readonly onMigration: (text: string) => void;
  readonly own: PairExample | undefined;
}

export function PairPlayground({ migration, onMigration, own }: Props): VNode {
  const examples = { ...(own && { [OWN_EXAMPLE]: own }), ...EXAMPLES };
  const [form, setForm] = useState<Form>({ ...Object.values(examples)[0], policy: "fit", tolerance: "5%" });
  const change = (fields: Partial<Form>): void => setForm((old) => ({ ...old, ...fields }));
  const { knows } = form;
  const policies = usablePolicies(knows === "nothing" ? {} : { [knows]: form[knows] });
  const policy = policies.includes(form.policy) ? form.policy : "fit";
  const draft = useMemo(() => ({ ...form, migration, policy }), [form, migration, policy]);
  const state = usePlan("pairDraft", draft);
  const { plan, problem } = state;
  return (
    <>
      <h1>Two machines</h1>
      <p class="lead">
        Jobs arrive one at a time. Machine 1 takes any job, and machine 2 only the ordinary ones.
      </p>
      <div class="workbench">
        <div class="card form">
          <ExampleField
            examples={examples}
            isShown={({ jobs }) => isSame(jobs, form.jobs)}
            onChoose={change}
          />
          <FileField
            label="Jobs"
            hint="In order of arrival. Grade 1 is restricted to machine 1."
            rows={11}
            catchAll
            error={errorIn(problem, "jobs")}
            value={form.jobs}
            onChange={(jobs) => change({ jobs })}
          />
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
              error={errorIn(problem, "promise")}
              value={form[knows]}
              onChange={(text) => change({ [knows]: text })}
            />
          )}
          <MigrationField value={migration} onChange={onMigration} />
          <TextField
            label="Tolerance"
            hint="Without a true promise to aim at, loads this near the best are left alone."
            error={errorIn(problem, "tolerance")}
            value={form.tolerance}
            onChange={(tolerance) => change({ tolerance })}
          />
          <Choice
            label="Policy"
            options={Object.fromEntries(policies.map((name) => [name, name])) as Record<PolicyName, string>}
            value={policy}
            onChange={(policy) => change({ policy })}
          />
          <ReadingFields
            reading={form.reading}
            problem={problem}
            onChange={(reading) => change({ reading })}
          />
        </div>
        <Results state={state}>
          {plan && (
            <Report plan={plan}>
              <Comparison plan={plan} />
            </Report>
          )}
        </Results>
      </div>
    </>
  );
}
