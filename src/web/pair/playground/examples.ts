import nightly from "../../../../examples/nightly.csv";
import { longTail } from "../../parts/workbench.js";
import { BY_NAME } from "../../worker/form.js";
import type { PairExample as Example } from "../../worker/pair/draft.js";

function example(text: string, fields: Partial<Example> = {}): Example {
  const plain = { reading: BY_NAME, knows: "capacity", capacity: "auto", total: "auto" } as const;
  return { jobs: { text, file: undefined }, ...plain, ...fields };
}

function shards(count: number): string {
  const rows = Array.from(
    { length: count },
    (_, at) => `${at % 6 === 2 ? "private" : "public"}-${at + 1},${longTail(at)}MB\n`,
  );
  return `id,size\n${rows.join("")}`;
}

/** The first opens the playground. Its capacity is "auto", so that it suits any jobs typed over it. */
export const EXAMPLES: Readonly<Record<string, Example>> = {
  "A night's batch jobs": example(nightly),
  "Restricted work comes last": example(
    "id,size,grade\nlint,25,2\nbuild,25,2\ntest,25,2\npackage,25,2\ntrain,100,1\n",
  ),
  "A large job needs room": example("id,size\nlogs,30\nvideo,100\n"),
  "A capacity that is too small": example("id,size\nfirst,6\nsecond,6\nthird,6\nfourth,6\n", {
    capacity: "10",
  }),
  "300 shards on two disks": example(shards(300), {
    reading: { ...BY_NAME, restrict: "id~private" },
    knows: "nothing",
  }),
};
