import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { audit, formatRecord } from "tierfit";

// It makes every `node` that is started read certificates, which would flatter a ratio to a bare one.
delete process.env.NODE_EXTRA_CA_CERTS;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Runs a script of this folder with the arguments given later, and gives the JSON that it prints. */
export function inOwnProcess(script) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return (...args) => JSON.parse(execFileSync(process.execPath, ["--expose-gc", path, ...args.map(String)]));
}

/** A time counts only for a right answer. */
export function assertAudited(scheduler, guarantee) {
  function* lines() {
    yield formatRecord(scheduler.start);
    for (const record of scheduler.records()) yield formatRecord(record);
    yield formatRecord(scheduler.summary());
  }
  const result = audit(lines());
  assert(result.ok, result.message);
  assert.deepEqual([result.jobs, result.guarantee], [scheduler.count, guarantee]);
}

/** Rows of the results table. */
export function atMost(what, ratio, target, detail) {
  return [what, ratio.toFixed(2), `at most ${target}${ratio <= target ? "" : ": missed"}`, detail];
}

export function against(what, [ours, theirs], unit, target) {
  return atMost(
    what,
    ours / theirs,
    target,
    `${ours.toFixed(0)} ${unit} against ${theirs.toFixed(0)} ${unit}`,
  );
}

export function atLeast(what, ratio, target, detail) {
  return [what, ratio.toFixed(0), `at least ${target}${ratio >= target ? "" : ": missed"}`, detail];
}
