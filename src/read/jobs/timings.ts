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
  /** Which of several set-ups it ran in, such as Playwright's browsers. */
  readonly project?: string;
  /** How many of the tests that it stands for were skipped, if any. */
  readonly skipped?: number;
}

/** How test runners say that a test did not run. */
export const SKIPPED = /^(skip(ped)?|pending|todo|disabled|ignored|notrun)$/i;

function cellNamed({ columns, cells }: Row, name: string): string {
  const at = columns.names.indexOf(name);
  return at >= 0 && typeof cells[at] === "string" ? cells[at].trim() : "";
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
      const project = cellNamed(row, "project");
      if (project) test.project = project;
      const skipped = Number(cellNamed(row, "skipped")) || Number(SKIPPED.test(cellNamed(row, "status")));
      if (skipped > 0) test.skipped = skipped;
      return test;
    },
  };
}
