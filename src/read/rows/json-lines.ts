// One JSON job a line. A plan log is such a file, with a start and a summary to pass over.

import { quote } from "../../model/errors.js";
import { parseRecord } from "../../pair/log.js";
import type { LineReader } from "../bytes/lines.js";
import { measureOf } from "../columns/quantity.js";
import type { Jobs } from "../jobs/jobs.js";
import { READ_LIMITS, type ReadOptions } from "../reading.js";
import { type Fields, isFields, isOneJob, Records, tooDeep } from "./records.js";

/** A number that a double might round: one with 16 digits, an exponent, or many leading zeros. */
const MAY_ROUND = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+e)/i;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

export class JsonLinesReader implements LineReader {
  longestLine: number | undefined;
  readonly #records: Records;
  #isLog = false;
  #logUnit: string | undefined;

  constructor(readonly jobs: Jobs) {
    this.#records = new Records(jobs, { points: "sure", total: "never" });
  }

  line(untrimmed: string, line: number): void {
    const text = untrimmed.trim();
    if (text === "") return;
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      this.jobs.reject(`${quote(text)} is not JSON. Give one complete JSON value a line.`, line);
      return;
    }
    if (text.length > 2 * READ_LIMITS.nesting && isDeeper(value, READ_LIMITS.nesting)) {
      throw tooDeep(this.jobs.reading, line);
    }
    if (isFields(value) && (this.#isLog ? value.type !== "job" : isLogStart(value)))
      this.#passOver(text, line);
    else this.#records.add(!this.#isLog && MAY_ROUND.test(text) ? withNumbersAsText(text) : value, line);
  }

  end(): void {
    this.#records.end();
  }

  #passOver(text: string, line: number): void {
    const { reading } = this.jobs;
    let record: ReturnType<typeof parseRecord>;
    try {
      record = parseRecord(text);
    } catch (error) {
      throw reading.locate(error, line);
    }
    if (record.type !== "start") return;
    if (this.#isLog && record.unit !== this.#logUnit) {
      throw reading.error("a second plan log starts here, in another unit. Read the two apart.", line);
    }
    this.#isLog = true;
    this.#logUnit = record.unit;
    this.longestLine = READ_LIMITS.documentCharacters;
    this.#records.dialect = { ...this.#records.dialect, measure: record.unit && measureOf(record.unit) };
  }
}

/** Whether a file's first line is a record of its own. Undefined if it is not JSON by itself. */
export function startsJsonLines(first: string, options: ReadOptions): boolean | undefined {
  let fields: Fields;
  try {
    fields = JSON.parse(first);
  } catch {
    return undefined;
  }
  return isLogStart(fields) || isOneJob(fields, options);
}

function isLogStart(fields: Fields): boolean {
  return fields.type === "start" && "version" in fields;
}

/** JSON.parse gives no access to a number's text before Node 21, so valid JSON has its numbers quoted. */
function withNumbersAsText(json: string): unknown {
  return JSON.parse(json.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`)));
}

function isDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeper(inner, levels - 1));
}
