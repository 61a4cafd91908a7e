import type { VNode } from "preact";
import { FoldedFields } from "../../parts/workbench.js";
import type { Rules } from "../../worker/fleet/draft.js";
import type { Problem } from "../../worker/form.js";

const FIELDS = {
  level: ["Also level", "As --level: columns such as cpu or cpu=20%, or count, with commas between."],
  limit: ["Only limit", "As --limit: keep to the machines' column of this name, and do not level it."],
  apart: ["Keep apart", "As --apart: rows that share a value here are copies, spread over the zones."],
  spread: ["Spread", "As --spread: no machine is given more than its share of the rows with one value."],
  needs: ["Needs", "As --needs: the column of labels that a job's machine must have."],
} as const;

interface Props {
  readonly rules: Rules;
  readonly problem: Problem | undefined;
  readonly onChange: (rules: Rules) => void;
}

export function RuleFields({ rules, ...rest }: Props): VNode {
  return (
    <FoldedFields summary="Replicas, labels and other resources" fields={FIELDS} values={rules} {...rest} />
  );
}
