// A JUnit XML report: each test case is a job, and its time the size.

import { SaxesParser } from "saxes";
import { counted } from "../../model/count.js";
import { printable, quote } from "../../model/errors.js";
import { withinLimit } from "../bytes/lines.js";
import { measureOf } from "../columns/quantity.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS } from "../reading.js";
import { Records, tooDeep } from "./records.js";

export async function* readJunit(chunks: AsyncIterable<string>, intake: Intake): AsyncGenerator<void> {
  const { reading } = intake;
  const dialect = {
    id: "id",
    size: "time",
    measures: { time: measureOf("s") },
    isFixed: true,
    points: "sure",
    total: "never",
  } as const;
  const records = new Records(intake, dialect);
  const parser = new SaxesParser();
  const ids = new DistinctIds();
  /** For each open element, the name of the suite that it is in. */
  const suites: string[] = [];
  let line = 1;
  let untimed = 0;

  parser.on("opentagstart", () => {
    // The parser has read one character past the name, which may have been a line end.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on("opentag", ({ name: tag, attributes }) => {
    const element = tag.replace(/^.*:/, "");
    if (suites.length === 0 && !/^test(suites?|run)$/.test(element)) {
      throw reading.error(`the XML starts with ${quote(tag)}, and a JUnit report with "testsuites".`, line);
    }
    const suite = (element === "testsuite" ? attributes.name : suites.at(-1)) ?? "";
    if (suites.push(suite) > READ_LIMITS.nesting) throw tooDeep(reading, line);
    if (element !== "testcase") return;
    const { classname = "", name = "", time = "" } = attributes;
    if (time.trim() === "") untimed++;
    const id = ids.next(
      [classname || suite, name]
        .map((part) => part.trim())
        .filter(Boolean)
        .join("."),
    );
    records.add({ suite, classname, ...attributes, id, time: time.trim() || "0" }, line);
  });
  parser.on("closetag", () => suites.pop());
  parser.on("error", ({ message }) => {
    // Captured output often holds colour codes, and a script's blank line may precede the declaration.
    if (/disallowed character\.|malformed character entity|declaration must be at the start/.test(message))
      return;
    throw reading.error(
      `the XML is broken: ${printable(message.replace(/^[\d:]+ /, "").slice(0, 200))}`,
      parser.line,
    );
  });

  for await (const chunk of withinLimit(chunks, reading)) {
    parser.write(chunk);
    yield;
  }
  parser.close();
  records.end();
  if (untimed > 0) reading.notice(`size 0 is given to ${counted(untimed, "test case")} without a time.`);
  if (ids.repeats > 0)
    reading.notice(`#2, #3 and so on are added to ${counted(ids.repeats, "repeated name")}.`);
}

/** Retries and parameters repeat a test's name. */
class DistinctIds {
  repeats = 0;
  readonly #uses = new Map<string, number>();

  next(name: string): string {
    let uses = this.#uses.get(name) ?? 0;
    let id = name;
    while (this.#uses.has(id)) id = `${name}#${++uses}`;
    if (id !== name) this.repeats++;
    this.#uses.set(id, 1).set(name, Math.max(uses, 1));
    return id;
  }
}
