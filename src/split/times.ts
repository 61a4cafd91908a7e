// From the tests of several reports to one time for each entry of the list.
import { parseAmount } from "../model/amount.js";
import { quote } from "../model/errors.js";
import { floorTimes } from "../model/fraction.js";
import type { TestRun } from "../read/jobs/timings.js";
import { Entries, fileOf, placeOfCase } from "./ids.js";
import { Matcher, mayBeClass } from "./match.js";
import type { Report } from "./reports.js";

/** Times are whole microseconds, so that no sum depends on the order of its terms. */
export const TICKS = 1_000_000n;

/** One row of a report, for one test or one whole file. */
interface Sample {
  readonly test: TestRun;
  readonly isCase: boolean;
  /** The position of its report. */
  readonly report: number;
  /** How the row spells its file, or nothing if it names only a class. */
  readonly path: string;
  /** Whether its entry is a whole file or class. A single test does not bear its suite's set-up. */
  readonly isWhole: boolean;
}

/** What some tests took, and how many of them were skipped. */
interface Run {
  readonly ticks: bigint;
  readonly skipped: number;
}

/** The names that may tell a test's file, the surest first. */
type Clue = (test: TestRun) => string | undefined;
const CASE_CLUES: Clue[] = [({ file }) => file, ({ classname }) => classname, ({ suite }) => suite];
const ID_CLUES: Clue[] = [({ file }) => file && fileOf(file), ({ name }) => fileOf(name)];

/** The time of each entry, or undefined if no report has it. `onDoubt` hears of the first match that is a guess. */
export function timesOf(
  list: readonly string[],
  reports: readonly Report[],
  onDoubt?: (message: string) => void,
): (bigint | undefined)[] {
  const entries = new Entries(list);
  const matcher = new Matcher(entries.files);
  const samples: (Sample[] | undefined)[] = list.map(() => undefined);
  let doubt: string | undefined;
  for (const [report, { tests, format, path: where = "" }] of reports.entries()) {
    const isCase = format === "junit";
    const give = (entry: number | undefined, test: TestRun, path = "", file = -1): boolean => {
      if (entry === undefined) return false;
      const sample = { test, isCase, report, path, isWhole: entries.isWhole(entry, file) };
      if (samples[entry]) samples[entry].push(sample);
      else samples[entry] = [sample];
      return true;
    };
    let open = isCase ? tests.filter((test) => !give(entries.naming(test), test)) : tests;
    for (const reading of ["asPaths", "asClasses"] as const) {
      const tried = new Set<string | undefined>([undefined]);
      for (const clueOf of isCase ? CASE_CLUES : ID_CLUES) {
        const fresh = open.map(clueOf).filter((name) => !tried.has(name)) as string[];
        if (!fresh.some(reading === "asPaths" ? Boolean : mayBeClass)) continue;
        // The tests that are matched already still show how this report's names relate to the list.
        const names = [...new Set(tests.map(clueOf))].filter((name) => name !== undefined);
        const matches = matcher[reading](names, where);
        open = open.filter((test) => {
          const clue = clueOf(test) ?? "";
          const match = matches.get(clue);
          if (!match) return true;
          const file = entries.files[match.file];
          if (match.rival !== undefined) doubt ??= guessed(clue, where, file, entries.files[match.rival]);
          const entry = entries.holding(match.file, () =>
            !isCase && test.name.startsWith(clue) ? test.name.slice(clue.length) : placeOfCase(test, file),
          );
          return !give(entry, test, reading === "asPaths" ? clue : "", match.file);
        });
        for (const test of open) tried.add(clueOf(test));
      }
    }
  }
  if (doubt) onDoubt?.(doubt);
  return samples.map((own) => own && (own.length === 1 ? runOf(own[0]) : combine(own)).ticks);
}

function guessed(name: string, report: string, file: string, rival: string): string {
  return `${quote(name)} in ${report} is taken for ${quote(file)}, but could be ${quote(rival)}. Put each report in a folder that is named after its package.`;
}

function runOf({ test: { size, setUp, skipped = 0 }, isWhole }: Sample): Run {
  return { ticks: setUp && !isWhole ? ticksOf(size) - ticksOf(setUp) : ticksOf(size), skipped };
}

function ticksOf(time: string): bigint {
  // Up to 15 digits, six of them after the point, come through floating point whole. That is several times as fast.
  if (/^\d{1,9}(?:\.\d{1,6})?$/.test(time)) return BigInt(Math.round(Number(time) * 1e6));
  return floorTimes(parseAmount(time, "time"), TICKS);
}

/** Each test gets the mean of its runs, and the entry their sum. */
function combine(samples: readonly Sample[]): Run {
  // Within one run, rows of the same name add up: they are a test's parameters, projects or retries.
  const ofTest = (rows: Sample[]): Run =>
    meanOf(groupsOf(rows, ({ report, path }) => `${report} ${path}`).map((run) => totalOf(run.map(runOf))));
  return meanOf(groupsOf(samples, kindOf).map((ofKind) => totalOf(groupsOf(ofKind, nameOf).map(ofTest))));
}

function totalOf(runs: readonly Run[]): Run {
  return {
    ticks: sum(runs.map(({ ticks }) => ticks)),
    skipped: runs.reduce((count, { skipped }) => count + skipped, 0),
  };
}

/** Only the runs that skipped least count. Some reports show a skip, or a failure to load, only as a time of 0. */
function meanOf(runs: readonly Run[]): Run {
  const timed = runs.some(({ ticks }) => ticks > 0n) ? runs.filter(({ ticks }) => ticks > 0n) : runs;
  const skipped = timed.reduce((least, run) => Math.min(least, run.skipped), Infinity);
  const fullest = timed.filter((run) => run.skipped === skipped);
  return { ticks: totalOf(fullest).ticks / BigInt(fullest.length), skipped };
}

/** Reports of different kinds name the same test differently, so only their totals can be compared. */
function kindOf({ test, isCase, path }: Sample): string {
  if (isCase) return "case";
  return test.name === path ? "file" : "id";
}

/** A test's name within its file, without the path, which another report may spell differently. */
function nameOf({ test: { name, classname, project = "" }, isCase, path }: Sample): string {
  if (isCase) return classname === path ? `${project} ${name}` : `${project} ${classname} ${name}`;
  return `${project} ${name.startsWith(path) ? name.slice(path.length) : name}`;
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
