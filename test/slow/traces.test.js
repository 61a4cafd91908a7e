import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { DATA, recordsOf, tierfit } from "../support/cli.js";

const RUNS = [
  ...["0", "0.6", "0.7", "1", "4"].map((factor) => `--capacity auto --policy paper --migration ${factor}`),
  "--capacity auto",
  "--total auto",
  "--migration 1/2",
];

test.each(readdirSync(join(DATA, "traces")))("%s is planned with its guarantee", (trace) => {
  for (const flags of RUNS) {
    const file = join(DATA, "traces", trace);
    const { status, stdout, stderr } = tierfit(["plan", file, "--format", "jsonl", ...flags.split(" ")]);
    expect({ flags, status }).toEqual({ flags, status: 0 });
    const [{ capacity }, { makespan }] = recordsOf(stdout).filter(({ type }) => type !== "job");
    expect(stderr).toMatch(Number(makespan) > Number(capacity) ? /^.*above the capacity.*\n$/ : /^$/);
    expect(audit(stdout)).toMatchObject({ ok: true, guarantee: "held" });
  }
});
