// A JSON document: a list of jobs, an object from id to size or job, or either under a name.
import { quote } from "../../../model/errors.js";
import { withinLimit } from "../../bytes/lines.js";
import type { Fields } from "../../columns/fields.js";
import { measureOf } from "../../columns/quantity.js";
import { TIMINGS } from "../../formats.js";
import type { Intake } from "../../jobs/intake.js";
import type { Reading } from "../../reading.js";
import { Records } from "../records.js";
import { isWrapper, shapeOf } from "./shape.js";
import { refuseUnsuited, Tools } from "./tools.js";
import { type Node, Tree } from "./tree.js";

/** Enough members to tell what an object is, however large. */
const OUTLINE = 1000;
/** Few enough that a batch of jobs dies young. */
const BATCH = 4096;

export async function* readJson(source: AsyncIterable<string>, intake: Intake): AsyncGenerator<void> {
  const { reading } = intake;
  const chunks: string[] = [];
  for await (const chunk of withinLimit(source, reading)) chunks.push(chunk);
  const tree = new Tree(chunks.splice(0), reading);
  const measure = TIMINGS.test(reading.options.name ?? "") ? measureOf("s") : undefined;
  const records = new Tools(new Records(intake, { points: "sure", measure }));
  const [, second] = tree.members(Tree.ROOT);
  let count = 0;
  for (const root of tree.members(Tree.ROOT)) {
    for (const [node, id] of jobsIn(tree, root, second === undefined, reading)) {
      const value = tree.plain(node);
      const isObject = tree.kind(node) === "object";
      const repeated = isObject ? repeatedKey(tree, node, value as Fields) : undefined;
      const line = tree.line(node);
      if (repeated !== undefined)
        intake.reject(`the field ${quote(repeated)} is given twice. Keep one.`, line);
      else if (id === undefined) records.add(value, line);
      else records.add(isObject ? { id, ...(value as Fields) } : { id, size: value }, line);
      if (++count % BATCH === 0) yield;
    }
  }
  records.end();
}

/** In an object from id to job, each comes with its id. */
function* jobsIn(
  tree: Tree,
  node: Node,
  isAlone: boolean,
  reading: Reading,
): Generator<[job: Node, id?: string]> {
  if (tree.kind(node) === "list") {
    for (const member of tree.members(node)) yield [member];
    return;
  }
  const fields = tree.kind(node) === "object" ? (tree.plain(node, OUTLINE) as Fields) : undefined;
  if (fields) refuseUnsuited(fields, reading);
  const shape = fields ? shapeOf(fields, reading) : "job";
  if (shape === "job" || (shape === "either" && !isAlone)) {
    yield [node];
    return;
  }
  if (shape === "either") {
    reading.notice("each field is read as a job. If they describe one job, choose its size with --size.");
  }
  const inner = wrapped(tree, node, reading);
  if (inner !== undefined) yield* jobsIn(tree, inner, true, reading);
  else for (const member of tree.members(node)) yield [member, tree.key(member)];
}

/** The member that holds the jobs, as in {"version": 2, "jobs": [...]}. */
function wrapped(tree: Tree, node: Node, reading: Reading): Node | undefined {
  const named: Node[] = [];
  const lists: Node[] = [];
  let [members, objects] = [0, 0];
  for (const member of tree.members(node)) {
    members++;
    const kind = tree.kind(member);
    if (kind === "literal") continue;
    if (kind === "object") objects++;
    if (isWrapper(tree.key(member), reading)) named.push(member);
    const [first] = kind === "list" ? tree.members(member) : [];
    if (first !== undefined && tree.kind(first) === "object") lists.push(member);
  }
  const holders = named.filter((member) => {
    const shape =
      tree.kind(member) === "list" ? "jobs" : shapeOf(tree.plain(member, OUTLINE) as Fields, reading);
    return shape === "jobs" || (shape === "either" && objects === 1);
  });
  const [found, rival] = holders.length === 1 ? holders : lists;
  if (rival !== undefined) {
    throw reading.error(
      `both ${quote(tree.key(found))} and ${quote(tree.key(rival))} hold a list. Keep the one that has the jobs.`,
      tree.line(rival),
    );
  }
  // The rest of a Jest or Vitest report is only its counts.
  if (found !== undefined && members > 1 && tree.key(found) !== "testResults") {
    const what = reading.subject === "machines" ? "machines" : "jobs";
    const message = `the ${what} are read from ${quote(tree.key(found))} alone.`;
    // Under their own name they leave no doubt, and one file may well hold both the jobs and the machines.
    reading[tree.key(found) === what ? "remark" : "notice"](message, tree.line(found));
  }
  return found;
}

function repeatedKey(tree: Tree, node: Node, fields: Fields): string | undefined {
  const members = [...tree.members(node)];
  if (members.length === Object.keys(fields).length) return undefined;
  const keys = members.map((member) => tree.key(member)).sort();
  return keys.find((key, at) => key === keys[at + 1]);
}
