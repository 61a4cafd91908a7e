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
