// From the tests of several reports to one time for each listed file.
import { parseAmount } from "../model/amount.js";
import { floorTimes } from "../model/fraction.js";
import type { TestTiming } from "../read/index.js";
import { Matcher } from "./match.js";
import type { Report } from "./reports.js";

/** Times are whole microseconds, so that no sum depends on the order of its terms. */
export const TICKS = 1_000_000n;

/** One row of a report, for one test or one whole file. */
interface Sample {
  readonly test: TestTiming;
  readonly isCase: boolean;
  /** The position of its report. */
  readonly report: number;
  /** How the row spells its file, or nothing if it names only a class. */
  readonly path: string;
}

/** The names that may tell a test's file, the surest first. */
type Clue = (test: TestTiming) => string | undefined;
const CASE_CLUES: Clue[] = [({ file }) => file, ({ classname }) => classname, ({ suite }) => suite];
const ID_CLUES: Clue[] = [({ file }) => file, ({ name }) => name.slice(0, `${name}::`.indexOf("::"))];

/** The time of each file, or undefined if no report has it. */
export function timesOf(files: readonly string[], reports: readonly Report[]): (bigint | undefined)[] {
  const matcher = new Matcher(files);
  const samples: (Sample[] | undefined)[] = files.map(() => undefined);
  for (const [report, { tests, format }] of reports.entries()) {
    const isCase = format === "junit";
    let open = tests;
    for (const reading of ["asPaths", "asClasses"] as const) {
      for (const clueOf of isCase ? CASE_CLUES : ID_CLUES) {
        if (!open.some(clueOf)) continue;
        // The tests that are matched already still show how this report's names relate to the list.
        const matches = matcher[reading](
          [...new Set(tests.map(clueOf))].filter((name) => name !== undefined),
        );
        open = open.filter((test) => {
          const clue = clueOf(test) ?? "";
          const file = matches.get(clue);
          if (file === undefined) return true;
          const sample = { test, isCase, report, path: reading === "asPaths" ? clue : "" };
          if (samples[file]) samples[file].push(sample);
          else samples[file] = [sample];
          return false;
        });
      }
    }
  }
  return samples.map((own) => own && (own.length === 1 ? ticksOf(own[0]) : combine(own)));
}

function ticksOf({ test }: Sample): bigint {
  return floorTimes(parseAmount(test.size, "time"), TICKS);
}

/** Each test gets its mean, and the file their sum. */
function combine(samples: readonly Sample[]): bigint {
  // Within one run, rows of the same name add up: they are a test's parameters, projects or retries.
  const meanOf = (rows: Sample[]): bigint =>
    sum(rows.map(ticksOf)) / BigInt(new Set(rows.map(({ report, path }) => `${report} ${path}`)).size);
  const totals = groupsOf(samples, kindOf).map((ofKind) => sum(groupsOf(ofKind, nameOf).map(meanOf)));
  return sum(totals) / BigInt(totals.length);
}

/** Reports of different kinds name the same test differently, so only their totals can be compared. */
function kindOf({ test, isCase, path }: Sample): string {
  if (isCase) return "case";
  return test.name === path ? "file" : "id";
}

/** A test's name within its file, without the path, which another report may spell differently. */
function nameOf({ test: { name, classname }, isCase, path }: Sample): string {
  if (isCase) return classname === path ? name : `${classname} ${name}`;
  return name.startsWith(path) ? name.slice(path.length) : name;
}

function groupsOf(samples: readonly Sample[], keyOf: (sample: Sample) => string): Sample[][] {
  const groups = new Map<string, Sample[]>();
  for (const sample of samples) {
    const key = keyOf(sample);
    const group = groups.get(key);
    if (group) group.push(sample);
    else groups.set(key, [sample]);
  }
  return [...groups.values()];
}

export function sum(values: readonly bigint[]): bigint {
  return values.reduce((total, value) => total + value, 0n);
}
