import { against, inOwnProcess } from "./measure.js";

const run = inOwnProcess("rebalance-run.js");

export function* rebalancing() {
  const both = (runs, field) => runs.map((figures) => figures[field]);
  const million = ["plain", "greedy"].map((kind) => run(kind, 1e6, 1000, 5));
  yield against(
    "`rebalance`, 1 million jobs on 1,000 machines, against greedy",
    both(million, "time"),
    "ms",
    3,
  );

  const what = "100,000 replicas on 1,000 machines, with zones and three resources, against one size";
  const replicas = ["replicas", "stripped"].map((kind) => run(kind, 1e5, 1000, 3));
  yield against(`${what}: time`, both(replicas, "time"), "ms", 10);
  yield against("The same: peak memory", both(replicas, "memory"), "MB", 3);

  for (const [name, kind, jobs, machines, rounds] of [
    ["with one size", "plain", 1e5, 100, 3],
    ["of replicas", "replicas", 1e5, 1000, 1],
    ["at 97% full", "full", 3000, 1000, 1],
  ]) {
    const runs = [10, 1].map((times) => run(kind, times * jobs, times * machines, rounds));
    const cells = against(
      `Ten times ${jobs.toLocaleString("en")} jobs ${name}, and machines`,
      both(runs, "time"),
      "ms",
      15,
    );
    if (kind === "full") cells[3] += `; ${both(runs, "overfull").join(" and ")} machines stay overfull`;
    yield cells;
  }
}
