// The plan that src/cli/output/page.ts has put inside the page.
import type { ComponentChildren, VNode } from "preact";
import { usePlan } from "../remote.js";
import type { Problem } from "../worker/form.js";
import type { Own } from "../worker/own.js";
import { Name } from "./name.js";

const PLAN = document.getElementById("plan") as HTMLElement;
export const INSIDE = { kind: PLAN.dataset.kind ?? "none", text: PLAN.textContent ?? "" };
const WARNINGS: readonly string[] = JSON.parse(PLAN.dataset.warnings ?? "[]");

interface Props {
  readonly problem: Problem | undefined;
  /** Absent until the plan has been read. */
  readonly setting: string | undefined;
  readonly children: ComponentChildren;
}

/** The report's heading, and the warnings of the run that wrote it. */
export function Embedded({ problem, setting, children }: Props): VNode {
  return (
    <>
      <h1>
        <Name text={document.title} />
      </h1>
      {problem ? (
        <p class="warning">The plan inside this page cannot be shown: {problem.message}</p>
      ) : (
        <p class="lead">{setting ?? "Reading the plan…"}</p>
      )}
      {WARNINGS.length > 0 && (
        <section class="cautions" aria-label="Warnings">
          <h2>Check before you act: something was ignored or assumed</h2>
          <ul>
            {WARNINGS.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </section>
      )}
      {children}
    </>
  );
}

/** Opens a playground on the report's own data, or on an example if that cannot be read. */
export function WithOwn({ children }: { children: (own: Own | undefined) => VNode }): VNode {
  const { plan, busy } = usePlan("own", INSIDE);
  return busy ? <p class="lead">Reading the plan…</p> : children(plan?.overview);
}
