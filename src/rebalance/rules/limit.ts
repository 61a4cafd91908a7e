import { printable } from "../../model/errors.js";
import type { Rule } from "./rule.js";

/** No move may overfill a machine. Relieving one that is over a limit is optional, so no one job is at fault. */
export const limit: Rule = {
  name: "limit",
  forbids: (view, job, to) => view.lacking(job, to) !== undefined,
  describe(view, job, machine) {
    const resource = view.lacking(job, machine) as string;
    return {
      resource,
      text: resource === "size" ? "has no room" : `has too little ${printable(resource)} free`,
    };
  },
};
