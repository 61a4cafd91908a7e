import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workbook } from "../read/support.js";
import { scratch, tierfit } from "../support/cli.js";

const TIMES = JSON.stringify({ "a.js": 6, "b c.js": 3, "db.js": 2, "d.js": 1 });
const FILES = ["a.js", "b c.js", "db.js", "d.js"];

function project(files = {}) {
  const path = scratch({ "times.json": TIMES });
  mkdirSync(path("reports/1"), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  return (flags, list = FILES, input = "") =>
    tierfit(["split", ...flags.split(" "), ...list], { cwd: path(), input });
}

test("runners agree, whether the list is in the arguments or on standard input", () => {
  const split = project();
  const first = split("--shard 1/2 --timings times.json");
  const second = split(
    "--shard 2/2 --timings times.json",
    [],
    `\ufeff${FILES.toReversed().join("\r\n")}\r\n\r\n`,
  );
  expect([first.stdout, second.stdout].sort()).toEqual(["a.js\n", "b c.js\nd.js\ndb.js\n"]);
  expect(first.stderr).toMatch(
    /^tierfit: 4 files on 2 runners, 4 matched in the timings\. Fingerprint \w{8}\.\n$/,
  );
  expect(second.stderr).toBe(first.stderr);
});

test("a folder's reports merge, and restricted files stay on the first tier", () => {
  const split = project({ "reports/1/a.csv": "file,seconds\na.js,8\n", "reports/log.txt": "not a report" });
  const flags = "--fleet docker=1,plain=1 --restrict id~db --restrict id=a.js --format json";
  const { stdout, stderr } = split(
    `${flags} --timings reports --timings times.json --timings reports/1/a.csv`,
  );
  expect(JSON.parse(stdout).runners).toEqual([
    { name: "docker-1", tier: 1, time: "9", files: ["a.js", "db.js"] },
    { name: "plain-1", tier: 2, time: "4", files: ["b c.js", "d.js"] },
  ]);
  expect(stderr).toContain("left out 1 file");
});

test("an empty runner prints nothing, with warnings", () => {
  const flags = "--shard plain-1 --fleet docker=1,plain=1 --restrict id~new --timings times.json";
  const { status, stdout, stderr } = project()(flags, ["new.js"]);
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toMatch(/0 matched.*few files matched.*must stay empty, including this one/s);
});

test("names are printed as typed, and one with a line end only under --null", () => {
  const split = (flags, input) => project()(`--shard 1/1 --allow-missing${flags}`, [], input);
  expect(split("", " a\r\n-b \n\n@c\td\n").stdout).toBe(" a\n-b \n@c\td\n");
  expect(split(" --null", "a\nb\0c\r\0").stdout).toBe("a\nb\0c\r\0");
  expect(split("", "a\nb\0c\0")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("--null"),
  });
});

test("what was assumed is in the JSON, and --strict stops at it", () => {
  const split = project();
  const flags = "--fleet 2 --timings times.json --format json";
  const { stdout, stderr } = split(flags, [...FILES, "new.js"]);
  const { warnings } = JSON.parse(stdout);
  expect(warnings).toEqual([expect.stringMatching(/mean time is assumed for 1 file.*"new.js"/)]);
  expect(stderr).toContain(warnings[0]);
  expect(split(`${flags} --strict`, [...FILES, "new.js"])).toMatchObject({ status: 2, stdout: "" });
  expect(JSON.parse(split(`${flags} --strict`).stdout).warnings).toEqual([]);
});

test("the bundled command can load what a workbook needs", () => {
  const split = project({
    "times.xlsx": workbook({
      Sheet: [
        ["file", "time"],
        ["a.js", { days: 0.5 }],
      ],
    }),
  });
  const { stdout } = split("--fleet 1 --timings times.xlsx --format json", ["a.js"]);
  expect(JSON.parse(stdout).runners[0].time).toBe("43200");
});

test("a first run may split by count", () => {
  const { stdout, stderr } = project()("--shard 1/2 --timings absent.json --allow-missing");
  expect(stdout.trim().split("\n")).toHaveLength(2);
  expect(stderr).toContain("split by count");
});

const JUNIT = '<testsuite name="gone.js"><testcase name="a" time="1"/></testsuite>';

test.each([
  ["--timings absent.json", /no timings at absent.json.*--allow-missing/],
  ["--timings times.json --timings absent.json --allow-missing", /no timings at absent.json/],
  ["--timings cut.json --allow-missing", /cut.json.*cut short/],
  ["--timings empty.json --allow-missing", /empty/],
  ["--timings times.json more.json", /more.json is a report/],
  ["--timings times.json more.xml", /more.xml is a report/],
  ["--timings times.json --fleet 3", /from 1\/3 to 3\/3/],
])("%s is an error, and no file is printed", (flags, message) => {
  const split = project({
    "cut.json": TIMES.slice(0, -1),
    "empty.json": "",
    "more.json": TIMES,
    "more.xml": JUNIT,
  });
  const { status, stdout, stderr } = split(`--shard 1/2 ${flags}`);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});

test("a test that is written in JSON is no report, and an empty list is an error", () => {
  const split = project({ "case.json": '{"width": 3, "height": 4}' });
  expect(split("--shard 1/1 --timings times.json", ["case.json", "a.js"]).stdout).toBe("a.js\ncase.json\n");
  expect(split("--shard 1/1 --timings times.json", [])).toMatchObject({ status: 2, stdout: "" });
});

test("a path that git has put in quotes is refused", () => {
  const { status, stderr } = project()("--shard 1/1 --timings times.json", [], 'a.js\n"\\303\\251.js"\n');
  expect([status, stderr]).toEqual([2, expect.stringContaining("git ls-files -z")]);
});

test("a table's columns and unit can be named, and a faster runner gets more", () => {
  const split = project({
    "odd.csv": "spec,cpu,wall\na.js,1,6000\nd.js,9,2000\n",
    "fleet.csv": "name,weight\nslow,1\nfast,3\n",
  });
  const flags = "--fleet fleet.csv --timings odd.csv --id spec --size wall --unit ms --format json";
  expect(JSON.parse(split(flags, ["a.js", "d.js"]).stdout).runners).toMatchObject([
    { name: "slow", time: "2", files: ["d.js"] },
    { name: "fast", time: "2", files: ["a.js"] },
  ]);
});

test.each(["reports", "test/*.js"])("%s is said to count as one file", (name) => {
  const { status, stderr } = project()("--fleet 2 --timings times.json", [...FILES, name]);
  expect([status, stderr]).toEqual([0, expect.stringContaining(`warning: ${name} counts as one file`)]);
});
