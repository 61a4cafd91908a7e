// A JUnit XML report: each test case is a job, and its time the size.
import { SaxesParser } from "saxes";
import { printable, quote } from "../../../model/errors.js";
import { withinLimit } from "../../bytes/lines.js";
import type { Intake } from "../../jobs/intake.js";
import { READ_LIMITS } from "../../reading.js";
import { tooDeep } from "../records.js";
import { Suites } from "./suites.js";

export async function* readJunit(chunks: AsyncIterable<string>, intake: Intake): AsyncGenerator<void> {
  const { reading } = intake;
  const parser = new SaxesParser();
  const suites = new Suites(intake);
  const open: string[] = [];
  let line = 1;

  parser.on("opentagstart", () => {
    // The parser has read one character past the name, which may have been a line end.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on("opentag", ({ name: tag, attributes }) => {
    const element = tag.replace(/^.*:/, "");
    if (open.length === 0 && !/^test(suites?|run)$/.test(element)) {
      throw reading.error(`the XML starts with ${quote(tag)}, and a JUnit report with "testsuites".`, line);
    }
    if (open.push(element) > READ_LIMITS.nesting) throw tooDeep(reading, line);
    if (element === "testsuites") suites.root(attributes);
    else if (element === "testsuite") suites.open(attributes);
    else if (element === "testcase") suites.add(attributes, line);
    else if (element === "skipped" && open.at(-2) === "testcase") suites.skip();
  });
  parser.on("closetag", () => {
    if (open.pop() === "testsuite") suites.close();
  });
  parser.on("error", ({ message }) => {
    // Captured output often holds colour codes, and a script's blank line may precede the declaration.
    if (/disallowed character\.|malformed character entity|declaration must be at the start/.test(message))
      return;
    throw reading.error(
      `the XML is broken: ${printable(message.replace(/^[\d:]+ /, "").slice(0, 200))}`,
      parser.line,
    );
  });

  for await (const chunk of withoutBareAmpersands(withinLimit(chunks, reading))) {
    parser.write(chunk);
    yield;
  }
  parser.close();
  suites.end();
}

/** The parser would take all up to the next semicolon for an entity's name, whole test cases included. */
async function* withoutBareAmpersands(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = "";
  for await (const chunk of chunks) {
    const text = unfinished + chunk;
    unfinished = /&#?\w{0,32}$/.exec(text.slice(-34))?.[0] ?? "";
    yield text.slice(0, text.length - unfinished.length).replace(/&(?!#?\w{1,32};)/g, "&amp;");
  }
  yield unfinished;
}
