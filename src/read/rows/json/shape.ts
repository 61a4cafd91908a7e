// Whether a JSON object is one job, or holds many.

import { type Fields, isFields } from "../../columns/fields.js";
import { candidates, columnsNamed, isSurelySize } from "../../columns/names.js";
import { parseRule } from "../../columns/rule.js";
import { looksLikeSize } from "../../columns/sizes.js";
import type { Reading } from "../../reading.js";

/**
 * "jobs" is a map from id to size or job, or a wrapper round a list. "either" is like {"runtime": 80, "cli": 30}:
 * one job if more such objects follow, and otherwise a map.
 */
export type Shape = "job" | "jobs" | "either";

/** An object with more fields than this, all of them sizes, is no job. */
const MOST_NUMBERS = 8;

/** Whether a document may keep its list under this key. */
export function isWrapper(key: string, { subject }: Reading): boolean {
  if (subject === "machines") return /^(machines|nodes|hosts|servers|disks|fleet)$/i.test(key);
  return /^(jobs|tasks|tests|items|files|data|durations|timings|testResults)$/i.test(key);
}

export function shapeOf(fields: Fields, reading: Reading): Shape {
  // An event may hold a list of jobs that arrive together.
  if (reading.subject === "events" && /^add.?all$/i.test(String(fields.event))) return "job";
  const names = Object.keys(fields).filter((name) => typeof fields[name] !== "object");
  const isSize = (name: string): boolean => looksLikeSize(String(fields[name]));
  const jobIf = (isJob: boolean): Shape => (isJob ? "job" : "jobs");
  // A path or a test's id is no field's name, and most maps have nothing else.
  const words = names.filter((name) => !/\/.*[./]|::/.test(name));
  const [id, size, event] = (["id", "size", "event"] as const).map(
    (role) => words[candidates(words, role, reading)[0]],
  );
  const hasId = id !== undefined && (/^(job.?)?id$/i.test(id) || !isSize(id));
  const lists = Object.entries(fields).filter(([, value]) => Array.isArray(value) && isFields(value[0]));
  if (lists.some(([name]) => isWrapper(name, reading)) && !(id === "id" && size === "size")) return "jobs";
  const mayWrap = lists.length > 0 || Object.keys(fields).some((name) => isWrapper(name, reading));
  if (event !== undefined && !mayWrap && !isSize(event)) return "job";
  if (size === undefined) return jobIf(hasId && !mayWrap);
  if (hasId || reading.wanted.size) return jobIf(hasId || lists.length === 0);
  // A map may well hold a test named "time" or "test_file_size".
  if (!isSurelySize(size) || lists.length > 0) return "jobs";
  if (!names.every(isSize)) return "job";
  if (names.length > MOST_NUMBERS) return "jobs";
  return names.length < Object.keys(fields).length || areExpected(names, reading) ? "job" : "either";
}

/** Whether the options speak of one of the fields, or the fields are no more than a size and a grade. */
function areExpected(names: readonly string[], reading: Reading): boolean {
  const { restrict } = reading.options;
  const named = [...Object.values(reading.wanted).flat(), restrict && parseRule(restrict).column];
  if (named.some((name) => name && columnsNamed(names, name).length > 0)) return true;
  return names.length === 1 + candidates(names, "grade", reading).length;
}
