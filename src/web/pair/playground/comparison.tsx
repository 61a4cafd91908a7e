import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Trial } from "../../../pair/compare.js";
import { nearest, showRatio } from "../../../show/words.js";
import type { OpenPlan } from "../../remote.js";
import type { Plan } from "../../worker/pair/plan.js";
import { amountsOf } from "../words.js";

/** Every policy on the same jobs. */
export function Comparison({ plan }: { plan: OpenPlan<Plan> }): VNode {
  const { start, policies, best } = plan.overview;
  const [done, setDone] = useState<{ plan: OpenPlan<Plan>; trials: Trial[] }>();
  useEffect(() => {
    // One at a time, so that the worker can answer the slider in between.
    (async () => {
      const trials: Trial[] = [];
      for (const policy of plan.overview.policies) {
        trials.push(await plan.planner.trial(policy));
        setDone({ plan, trials });
      }
    })();
  }, [plan]);
  const trials = done?.plan === plan ? done.trials : [];
  const longest = Math.max(...trials.map(({ makespan }) => nearest(makespan)), 0) || 1;
  const show = amountsOf(start);
  return (
    <section class="card comparison">
      <header>
        <h2>Policies side by side</h2>
        <span class="quiet">
          The optimum, with hindsight, is {best.proven || "at least "}
          {show(best.exact.lowerBound)}
        </span>
      </header>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>Policy</th>
              <th class="number">Makespan</th>
              <td class="wide" />
              <th class="number wide">Ratio to optimum</th>
              <th class="number">Moved</th>
              <th class="number">Guarantee</th>
            </tr>
          </thead>
          <tbody>
            {policies.map((policy, at) => {
              const trial = trials.at(at);
              return (
                <tr key={policy} aria-current={policy === start.policy}>
                  <th scope="row">{policy}</th>
                  <td class="number">{trial ? show(trial.makespan) : "…"}</td>
                  <td class="wide bar">
                    {trial && <progress aria-hidden value={nearest(trial.makespan)} max={longest} />}
                  </td>
                  <td class="number wide">{trial && nearest(trial.ratio).toFixed(3)}</td>
                  <td class="number">{trial && show(trial.moved)}</td>
                  <td class="number">{trial && guaranteeOf(trial)}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </section>
  );
}

function guaranteeOf({ guarantee, disproved }: Trial): string {
  if (guarantee === null) return "none";
  return disproved ? "void" : showRatio(guarantee);
}
