// A test's time, with all that says which file it is in.
import type { Row } from "../columns/row.js";
import type { Maker } from "./intake.js";

export interface TestTiming {
  /** It may repeat, and may be empty if there is a file. */
  readonly name: string;
  /** Exact text: in seconds when the file has a unit. The first test of a JUnit suite bears the suite's set-up. */
  readonly size: string;
  readonly file?: string;
  readonly suite?: string;
  readonly classname?: string;
}

export function timings(): Maker<TestTiming> {
  return {
    make(row: Row) {
      const test: { -readonly [Key in keyof TestTiming]: TestTiming[Key] } = {
        name: row.id() ?? "",
        size: row.size(),
      };
      for (const role of ["file", "suite", "classname"] as const) {
        const text = row.text(role);
        if (text !== "") test[role] = text;
      }
      return test;
    },
  };
}

/** What it takes to merge the timings of several runs. */
export interface TestRun extends TestTiming {
  /** The part of the size that is its suite's set-up. */
  readonly setUp?: string | undefined;
  /** Which of several configurations it ran in, such as Playwright's browsers. */
  readonly project?: string;
  /** How many of the tests that it stands for were skipped. */
  readonly skipped?: number;
}

/** How test runners say that a test did not run. */
export const SKIPPED = /^(skip(ped)?|pending|todo|disabled|ignored|notrun)$/i;

export function testRuns(): Maker<TestRun> {
  const { make } = timings();
  return {
    make(row: Row) {
      const setUp = cellNamed(row, "suite set-up");
      return Object.assign(make(row) as TestTiming, {
        setUp: setUp ? row.columns.sizes.read(setUp, row.line) : undefined,
        project: cellNamed(row, "project"),
        skipped: Number(cellNamed(row, "skipped")) || Number(SKIPPED.test(cellNamed(row, "status"))),
      });
    },
  };
}

function cellNamed({ columns, cells }: Row, name: string): string {
  const at = columns.names.indexOf(name);
  return at >= 0 && typeof cells[at] === "string" ? cells[at].trim() : "";
}
