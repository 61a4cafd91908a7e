// A JSON document: a list of jobs, an object from id to size or job, or either under a name.

import { printParseErrorCode, visit } from "jsonc-parser";
import { counted } from "../../model/count.js";
import { quote } from "../../model/errors.js";
import { withinLimit } from "../bytes/lines.js";
import { measureOf } from "../columns/quantity.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../reading.js";
import { type Fields, isOneJob, isWrapper, Records, tooDeep } from "./records.js";

/** A value as written: numbers keep their text, and an object keeps its order and its repeated keys. */
interface Node {
  readonly key: string;
  readonly line: number;
  readonly kind: "list" | "object" | "literal";
  readonly value: Node[] | string | boolean | null;
}

/** Files in which test splitters keep seconds. */
const TIMINGS = /test[_-]durations|knapsack/i;

export async function readJson(chunks: AsyncIterable<string>, intake: Intake): Promise<void> {
  const { reading } = intake;
  let text = "";
  for await (const chunk of withinLimit(chunks, reading)) text += chunk;
  const measure = TIMINGS.test(reading.options.name ?? "") ? measureOf("s") : undefined;
  const records = new Records(intake, { points: "sure", measure });
  for (const root of parse(text, reading)) addAll(root, records, reading);
  records.end();
}

function addAll(node: Node, records: Records, reading: Reading): void {
  const members = membersOf(node);
  if (node.kind === "list") {
    for (const member of members) add(member, records);
    return;
  }
  if (node.kind === "literal" || isOneJob(outline(node), reading)) {
    add(node, records);
    return;
  }
  const inner = wrapped(members, reading);
  if (inner) {
    if (members.length > 1) reading.notice(`the jobs are read from ${quote(inner.key)} alone.`, inner.line);
    addAll(inner, records, reading);
  } else for (const member of members) add(member, records, member.key);
}

/** The member that holds the jobs, as in {"version": 2, "jobs": [...]}. */
function wrapped(members: readonly Node[], reading: Reading): Node | undefined {
  const named = members.filter(
    (member) =>
      isWrapper(member.key, reading) &&
      (member.kind === "list" || (member.kind === "object" && !isOneJob(outline(member), reading))),
  );
  const lists = members.filter((member) => member.kind === "list" && membersOf(member)[0]?.kind === "object");
  const found = named.length === 1 ? named : lists;
  if (found.length <= 1) return found[0];
  const keys = found.slice(0, 2).map(({ key }) => quote(key));
  throw reading.error(
    `both ${keys.join(" and ")} hold a list. Keep the one that has the jobs.`,
    found[1].line,
  );
}

/** Adds one job. In an object from id to job, `key` is the id. */
function add(node: Node, records: Records, key?: string): void {
  const { intake } = records;
  const keys = node.kind === "object" ? membersOf(node).map((member) => member.key) : [];
  const repeated =
    new Set(keys).size < keys.length && keys.toSorted().find((name, at, all) => name === all[at + 1]);
  if (repeated !== false) intake.reject(`the field ${quote(repeated)} is given twice. Keep one.`, node.line);
  else if (key === undefined) records.add(plain(node), node.line);
  else
    records.add(
      { id: key, ...(node.kind === "object" ? (plain(node) as Fields) : { size: plain(node) }) },
      node.line,
    );
}

function membersOf({ value }: Node): Node[] {
  return Array.isArray(value) ? value : [];
}

/** Enough of an object to tell what it is, however large: its first members, and the first of theirs. */
function outline(node: Node): Fields {
  const cut = (outer: Node, count: number): Node =>
    Array.isArray(outer.value)
      ? { ...outer, value: outer.value.slice(0, count).map((inner) => cut(inner, 1)) }
      : outer;
  return plain(cut(node, 1000)) as Fields;
}

function plain({ kind, value }: Node): unknown {
  if (!Array.isArray(value)) return value;
  return kind === "list"
    ? value.map(plain)
    : Object.fromEntries(value.map((member) => [member.key, plain(member)]));
}

/** The values at the top level. There may be several, as jq prints them. */
function parse(document: string, reading: Reading): Node[] {
  const text = `[${document}\n]`;
  const open: Node[][] = [[]];
  let key = "";
  let values = 0;
  const put = (kind: Node["kind"], value: Node["value"], line: number): void => {
    if (values++ > READ_LIMITS.jsonValues) {
      throw reading.error(
        `the JSON holds over ${counted(READ_LIMITS.jsonValues, "value")}. Use JSON Lines or CSV.`,
      );
    }
    open[open.length - 1].push({ key, line: line + 1, kind, value });
  };
  const begin = (kind: Node["kind"], line: number): void => {
    if (open.length > READ_LIMITS.nesting + 1) throw tooDeep(reading, line + 1);
    const members: Node[] = [];
    put(kind, members, line);
    open.push(members);
  };
  visit(
    text,
    {
      onArrayBegin: (_offset, _length, line) => begin("list", line),
      onObjectBegin: (_offset, _length, line) => begin("object", line),
      onArrayEnd: () => open.pop(),
      onObjectEnd: () => open.pop(),
      onObjectProperty: (name) => {
        key = name;
      },
      onLiteralValue: (value, offset, length, line) =>
        put("literal", typeof value === "number" ? text.slice(offset, offset + length) : value, line),
      onError: (code, offset, length, line) => {
        const fault = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        if (fault === "comma expected" && open.length === 2) return;
        if (offset >= text.length - 1)
          throw reading.error("the JSON is cut short, or its brackets do not match.");
        throw reading.error(
          `the JSON is broken at ${quote(text.slice(offset, offset + length))}: ${fault}.`,
          line + 1,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return membersOf(open[0][0]);
}
