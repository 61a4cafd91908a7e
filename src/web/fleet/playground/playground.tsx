import type { VNode } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import { nearest } from "../../../show/words.js";
import { TextField } from "../../parts/fields.js";
import { FileField } from "../../parts/file-field.js";
import { ExampleField, errorIn, isSame, OWN_EXAMPLE, ReadingFields, Results } from "../../parts/workbench.js";
import { usePlan } from "../../remote.js";
import type { FleetDraft, Limits } from "../../worker/fleet/draft.js";
import { Rebalance } from "../rebalance/report.js";
import { BudgetField, budgetOf } from "./budget.js";
import { ChangesField } from "./changes.js";
import { EXAMPLES, type Example, NO_RULES } from "./examples.js";
import { RuleFields } from "./rules.js";

export function FleetPlayground({ own }: { own: Example | undefined }): VNode {
  const examples = { ...(own && { [OWN_EXAMPLE]: own }), ...EXAMPLES };
  const [first] = Object.values(examples);
  const [draft, setDraft] = useState(first.draft);
  const [limits, setLimits] = useState(first.limits);
  const limit = useCallback((fields: Partial<Limits>) => setLimits((old) => ({ ...old, ...fields })), []);
  const edit = (fields: Partial<FleetDraft>): void => setDraft((old) => ({ ...old, ...fields }));
  const { changes, tolerance, maxMoves } = limits;
  const state = usePlan("fleetDraft", draft, limits);
  const curve = usePlan(
    "fleetDraftCurve",
    draft,
    useMemo(() => ({ changes, tolerance, maxMoves }), [changes, tolerance, maxMoves]),
  );
  const { plan, problem } = state;

  const { boards, anchored = [], exact, total = 0, moved = 0 } = plan?.overview ?? {};
  const shareOf = (amount: number): number => total && amount / total;
  const required = shareOf(nearest(exact?.required ?? "0"));
  const most = shareOf(curve.plan?.overview.at(-1)?.moved ?? total) - required;
  const onShare = useCallback(
    (share: number) => limit({ budget: budgetOf(share - required) }),
    [limit, required],
  );

  // An example's machines and rules would only make errors of the names in someone's own file.
  const onJobs = (jobs: FleetDraft["jobs"]): void => {
    const isForeign =
      jobs.file && Object.values(EXAMPLES).some((example) => example.draft.machines === draft.machines);
    edit(isForeign ? { jobs, machines: { text: "", file: undefined }, rules: NO_RULES } : { jobs });
    if (isForeign) limit({ changes: [] });
  };
  const text = (field: "tolerance" | "maxMoves" | "atOnce", label: string, hint: string): VNode => (
    <TextField
      label={label}
      hint={hint}
      error={errorIn(problem, field)}
      value={limits[field]}
      onChange={(value) => limit({ [field]: value })}
    />
  );
  return (
    <>
      <h1>Rebalance a fleet</h1>
      <p class="lead">Give the jobs as they stand, and see the few moves that level the machines.</p>
      <div class="workbench">
        <div class="card form">
          <ExampleField
            examples={examples}
            isShown={(example) => isSame(example.draft.jobs, draft.jobs)}
            onChoose={(example) => {
              setDraft(example.draft);
              setLimits(example.limits);
            }}
          />
          <FileField
            label="Placement"
            hint="A row for each job, with its size and machine. A job with no machine is new."
            rows={7}
            catchAll
            error={errorIn(problem, "jobs")}
            value={draft.jobs}
            onChange={onJobs}
          />
          <FileField
            label="Machines"
            hint="A table of name, tier, weight or capacity, zone, labels and other resources, or a line such as gpu=2,cpu=6. If empty, those that the jobs name, all equal."
            rows={6}
            error={errorIn(problem, "machines")}
            value={draft.machines}
            onChange={(machines) => edit({ machines })}
          />
          <ChangesField
            names={useMemo(() => boards?.[0].machines.map(({ name }) => name) ?? [], [boards])}
            anchored={anchored}
            changes={changes}
            error={errorIn(problem, "changes")}
            onChange={(changes) => limit({ changes })}
          />
          <RuleFields rules={draft.rules} problem={problem} onChange={(rules) => edit({ rules })} />
          <details>
            <summary>Tolerance, moves and tiers</summary>
            <div class="form">
              {text("tolerance", "Tolerance", "How far above the ideal a machine may stay.")}
              {text("maxMoves", "Most moves", "As --max-moves. No limit if left empty.")}
              {text(
                "atOnce",
                "At once",
                "As --at-once: plan in waves, with so many moves to or from a machine.",
              )}
              <TextField
                label="Tiers"
                hint="As --tiers: their names, most capable first."
                error={errorIn(problem, "tiers")}
                value={draft.tiers}
                onChange={(tiers) => edit({ tiers })}
              />
            </div>
          </details>
          <ReadingFields
            reading={draft.reading}
            problem={problem}
            onChange={(reading) => edit({ reading })}
          />
        </div>
        <Results state={state}>
          <BudgetField
            value={limits.budget}
            error={errorIn(problem, "budget")}
            most={most > 1e-9 ? most : 1}
            isBusy={state.busy}
            spent={shareOf(moved) - required}
            onChange={(budget) => limit({ budget })}
          />
          {plan && <Rebalance plan={plan} curve={curve} onShare={onShare} />}
        </Results>
      </div>
    </>
  );
}
