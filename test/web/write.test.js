import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { writeFleetReport } from "../../src/cli/output/page.js";
import { MAIN, scratch } from "../support/cli.js";

const onUnix = test.skipIf(process.platform === "win32");

onUnix("the old report survives when the new one does not fit, and nothing is left behind", () => {
  const path = scratch({ "jobs.csv": "id,size\na,1\n", "plan.html": "old" });
  // A limit on the size of files fails a write halfway, as a full disk does.
  const line = `ulimit -f 100; exec "${process.execPath}" "${MAIN}" plan jobs.csv --report plan.html`;
  const { status, stderr } = spawnSync("sh", ["-c", line], { cwd: path(), encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write plan.html: file too large")]);
  expect(readFileSync(path("plan.html"), "utf8")).toBe("old");
  expect(readdirSync(path()).sort()).toEqual(["jobs.csv", "plan.html"]);
});

onUnix("a report is written through a link, and keeps its permissions", async () => {
  const path = scratch({ "private.html": "old" });
  chmodSync(path("private.html"), 0o600);
  symlinkSync("private.html", path("latest.html"));
  await writeFleetReport(path("latest.html"), ['{"id":"</script>"}\n'], "a");
  expect(lstatSync(path("latest.html")).isSymbolicLink()).toBe(true);
  expect(statSync(path("private.html")).mode & 0o777).toBe(0o600);
  expect(readFileSync(path("private.html"), "utf8")).toContain('>{"id":"\\u003c/script>"}\n</script>');
});
