import type { ComponentChildren, VNode } from "preact";
import type { Problem } from "../worker/form.js";
import { Name } from "./name.js";

interface Props {
  readonly problem: Problem | undefined;
  /** Absent until the plan has been read. */
  readonly setting: string | undefined;
  readonly children: ComponentChildren;
}

/** The heading of the report that is inside the page. */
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
      {children}
    </>
  );
}
