import type { Rule } from "./rule.js";

/** A pinned job stays where it is. One that is new is placed once. */
export const pinned: Rule = {
  name: "pinned",
  forbids: (view, job) => view.isPinned(job) && view.machineOf(job) !== undefined,
  describe: () => ({ text: "cannot take a pinned job" }),
};
