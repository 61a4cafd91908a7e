// One JSON job a line. A plan log is such a file, with records to pass over.
import { quote } from "../../../model/errors.js";
import type { LineReader } from "../../bytes/lines.js";
import { type Fields, isFields } from "../../columns/fields.js";
import type { Intake } from "../../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../../reading.js";
import { Records, tooDeep } from "../records.js";
import { isLogStart, LogReader } from "./log.js";
import { shapeOf } from "./shape.js";
import { refuseUnsuited, Tools } from "./tools.js";

/** A number that a double might round: one with 16 digits, an exponent, or many leading zeros. */
const MAY_ROUND = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+e)/i;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

export class JsonLinesReader implements LineReader {
  longestLine: number | undefined;
  readonly #records: Records;
  readonly #tools: Tools;
  #log: LogReader | undefined;
  #count = 0;
  #mayBeMap = false;

  constructor(readonly intake: Intake) {
    this.#records = new Records(intake, { points: "sure", total: "never" });
    this.#tools = new Tools(this.#records);
  }

  line(untrimmed: string, line: number): void {
    const text = untrimmed.trim();
    if (text === "") return;
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      this.intake.reject(`${quote(text)} is not JSON. Give one complete JSON value a line.`, line);
      return;
    }
    if (text.length > 2 * READ_LIMITS.nesting && isDeeper(value, READ_LIMITS.nesting)) {
      throw tooDeep(this.intake.reading, line);
    }
    if (++this.#count === 1 && isFields(value)) {
      refuseUnsuited(value, this.intake.reading);
      this.#mayBeMap = shapeOf(value, this.intake.reading) === "either";
    }
    if (!this.#log && isFields(value) && isLogStart(value)) {
      this.#log = new LogReader(this.#records);
      this.longestLine = READ_LIMITS.documentCharacters;
    }
    if (this.#log && isFields(value)) this.#log.record(value, text, line);
    else this.#tools.add(MAY_ROUND.test(text) ? withNumbersAsText(text) : value, line);
  }

  end(): void {
    this.#tools.end();
    // A pipe's first line had to be answered before it was known to be the last.
    if (this.#mayBeMap && this.#count === 1) {
      this.intake.reading.notice(
        "the object is read as one job. If each field is a job, add --input-format json.",
      );
    }
  }
}

/** Whether a file's first line is a record of its own. Undefined if it is not JSON by itself. */
export function startsJsonLines(first: string, isAlone: boolean, reading: Reading): boolean | undefined {
  let fields: Fields;
  try {
    fields = JSON.parse(first);
  } catch {
    return undefined;
  }
  const shape = isLogStart(fields) ? "job" : shapeOf(fields, reading);
  refuseUnsuited(fields, reading);
  return shape === "job" || (shape === "either" && !isAlone);
}

/** JSON.parse gives no access to a number's text before Node 21, so valid JSON has its numbers quoted. */
function withNumbersAsText(json: string): unknown {
  return JSON.parse(json.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`)));
}

function isDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeper(inner, levels - 1));
}
