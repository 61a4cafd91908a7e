// The JSON of particular tools, which are known by their fields.
import { formatAmount, parseAmount } from "../../../model/amount.js";
import { counted } from "../../../model/count.js";
import { minus } from "../../../model/fraction.js";
import { type Fields, isFields } from "../../columns/fields.js";
import { measureOf } from "../../columns/quantity.js";
import { type Dialect, Unreadable } from "../../columns/row.js";
import { KAFKA_LOG_DIRS } from "../../columns/tools.js";
import { SKIPPED } from "../../jobs/timings.js";
import type { Reading } from "../../reading.js";
import type { Records } from "../records.js";

interface Tool {
  readonly fields: readonly string[];
  readonly dialect: Dialect;
  /** Undefined for a folder. */
  jobOf(fields: Fields): Fields | undefined;
}

const TOOLS: readonly Tool[] = [
  // rclone lsjson
  {
    fields: ["Path", "Name", "Size", "IsDir"],
    dialect: { id: "Path", size: "Size", measures: new Map([["Size", measureOf("B")]]) },
    jobOf: (fields) => (fields.IsDir === true ? undefined : fields),
  },
  // A test file in the report of Jest or Vitest.
  {
    fields: ["name", "assertionResults", "startTime", "endTime"],
    dialect: { id: "name", size: "duration" },
    jobOf: ({ name, status, startTime, endTime, assertionResults }) => ({
      name,
      file: name,
      status,
      duration: timeBetween(String(startTime), String(endTime)),
      skipped: String(
        [assertionResults].flat().filter((test) => isFields(test) && SKIPPED.test(String(test.status)))
          .length,
      ),
    }),
  },
];

/** Reports whose records are not jobs, each with the way to one whose records are. */
const UNSUITED: readonly [fields: string[], message: string][] = [
  [["config", "suites", "errors"], "this is Playwright's JSON report. Run it with --reporter=junit instead."],
  [
    ["Time", "Action", "Package"],
    "these are the events of go test -json. Turn them into JUnit XML with go-junit-report -parser gojson.",
  ],
  [["version", "brokers"], KAFKA_LOG_DIRS],
];

export function refuseUnsuited(fields: Fields, reading: Reading): void {
  // With --size, the user has picked out the records that are jobs.
  const found =
    !reading.wanted.size && reading.subject !== "machines" && UNSUITED.find(([names]) => has(fields, names));
  if (found) throw reading.error(found[1]);
}

/** Hands records on, as jobs if the first shows that a known tool wrote them. */
export class Tools {
  #isFirst = true;
  #tool: Tool | undefined;
  #folders = 0;

  constructor(readonly records: Records) {}

  add(value: unknown, line: number): void {
    const { records } = this;
    if (this.#isFirst && isFields(value)) {
      this.#tool = TOOLS.find(({ fields }) => has(value, fields));
      if (this.#tool)
        records.dialect = { ...this.#tool.dialect, points: "sure", isFixed: true, total: "never" };
    }
    this.#isFirst = false;
    const job = this.#tool && isFields(value) ? this.#tool.jobOf(value) : value;
    if (job === undefined) this.#folders++;
    else records.add(job, line);
  }

  end(): void {
    const { records } = this;
    records.end();
    if (this.#folders > 0) records.intake.reading.remark(`left out ${counted(this.#folders, "folder")}.`);
  }
}

function has(fields: Fields, names: readonly string[]): boolean {
  return names.every((name) => name in fields);
}

function timeBetween(start: string, end: string): string | Unreadable {
  if (![start, end].every((time) => /^\d{1,20}(\.\d{1,20})?(e\+?\d\d?)?$/i.test(time))) {
    return new Unreadable("needs startTime and endTime in milliseconds. Record the report again.");
  }
  const time = minus(parseAmount(end, "endTime"), parseAmount(start, "startTime"));
  // A file that failed to load has no start, and a clock may be set back.
  return start === "0" || time.numerator < 0n ? "0ms" : `${formatAmount(time)}ms`;
}
