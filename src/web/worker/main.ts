// The worker. It holds one plan for its whole life.
import { expose } from "comlink";
import { InputError } from "../../model/errors.js";
import { restoreScheduler } from "../../pair/restore.js";
import { type Draft, FieldError, type Problem, planDraft } from "./draft.js";
import { type Overview, Plan } from "./plan.js";

/** A plan log to replay, or the playground's form to run. */
export type Source = { readonly log: string } | Draft;

/** Stands in for a user's own policy, which the page does not have and a replay does not ask. */
function absentPolicy(): never {
  throw new InputError("a report only replays the recorded decisions.");
}

let plan: Plan;

const planner = {
  async open(source: Source): Promise<{ overview: Overview; notices: string[] } | Problem> {
    const notices: string[] = [];
    try {
      plan =
        "log" in source
          ? new Plan(restoreScheduler(source.log, { policy: absentPolicy }))
          : await planDraft(source, (notice) => notices.push(notice));
      return { overview: plan.overview, notices };
    } catch (error) {
      return { field: error instanceof FieldError ? error.field : "jobs", message: (error as Error).message };
    }
  },
  frame: (...question: Parameters<Plan["frame"]>) => plan.frame(...question),
  search: (...question: Parameters<Plan["search"]>) => plan.search(...question),
  trial: (...question: Parameters<Plan["trial"]>) => plan.trial(...question),
  file: (...question: Parameters<Plan["file"]>) => plan.file(...question),
};

export type Planner = typeof planner;

expose(planner);
