// The commonest large report is a flat map from paths to seconds, as Knapsack and pytest-split write. The general
// reader would take a third of a run to learn that it holds no surprise, so it gets only the files that might.
import { TIMINGS } from "../read/formats.js";
import type { TestRun } from "../read/jobs/timings.js";

/** A path or a test's id, which cannot be the name of a field. */
const PATH = /\/.*[./]|::/;

/** What the general reader would give, or undefined. */
export function readPlainMap(
  bytes: Buffer,
  name: string,
): { tests: TestRun[]; unit?: "seconds" } | undefined {
  if (!/^\s*\{\s*"[^"]*"\s*:\s*\d/.test(bytes.toString("latin1", 0, 1000))) return undefined;
  const text = bytes.toString();
  const map = text.includes("\ufffd") ? undefined : tryJson(text);
  const tests: TestRun[] = [];
  for (const path in map) {
    const time = map[path];
    if (typeof time !== "number" || !(time >= 0 && time < 1e15) || !PATH.test(path)) return undefined;
    tests.push({ name: path, size: String(time) });
  }
  // Parsing hides a repeated key.
  if (tests.length !== text.match(/"\s*:/g)?.length) return undefined;
  return TIMINGS.test(name) ? { tests, unit: "seconds" } : { tests };
}

function tryJson(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
