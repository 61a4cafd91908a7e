import { createReadStream } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sumOf } from "../../src/model/amount.js";
import { openJobs } from "../../src/read/index.js";
import { read, refusal } from "../read/support.js";
import { DATA } from "../support/cli.js";

const real = (name) => () => createReadStream(join(DATA, "files", name));

test.each([
  ["nasa-ipsc.swf", "swf", 5000, "2802176", /^$/],
  ["hpc2n.swf", "swf", 3145, "31853357", /skipped 25 jobs/],
  ["hypha.test_durations.json", "json", 1774, "706.55715863143995484906", /^$/],
  ["identity-idp.knapsack_rspec_report.json", "json", 1122, "6919.379052016999993994", /^$/],
  ["pulsar-test-report.xml", "junit", 808, "2126.531", /3 test cases without a time.*repeated names/],
  ["horovod-junit.xml", "junit", 97, "203.847", /^$/],
  ["sacct.csv", "sacct", 2, "12822", /3 step rows/],
])("%s, with and without its name", async (file, format, count, total, notice) => {
  for (const name of [file, "standard input"]) {
    const result = await read(real(file), { name });
    expect([result.format, result.jobs.length, sumOf(result.sizes)]).toEqual([format, count, total]);
    expect(result.notices.join()).toMatch(notice);
  }
});

test("du-h.txt", async () => {
  const { format, unit, jobs, notices } = await read(real("du-h.txt"));
  expect([format, unit, jobs.length]).toEqual(["du", "bytes", 626]);
  expect(notices).toEqual([expect.stringContaining("counted twice")]);
});

test("ten million rows, with ids in no order", async () => {
  async function* rows() {
    yield "id,size,grade\n";
    for (let start = 0; start < 1e7; start += 1e4) {
      yield Array.from({ length: 1e4 }, (_, at) => `job-${Math.imul(start + at, 48_271) >>> 0},7,2\n`).join(
        "",
      );
    }
  }
  let count = 0;
  for await (const batch of openJobs(rows)) count += batch.length;
  expect(count).toBe(1e7);
});

test("a document without end is refused", async () => {
  async function* endless() {
    yield "[\n";
    for (;;) yield "1,".repeat(1 << 15);
  }
  expect(await refusal(endless)).toMatch(/the document is over/);
});

test("a JSON document with too many values is refused", async () => {
  expect(await refusal(`[${"0,".repeat(1e7)}0]`)).toMatch(/over 10,000,000 values/);
});
