// Finds and reads the reports. Any doubt is an error: a runner with other timings would make another split.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { counted } from "../model/count.js";
import { InputError } from "../model/errors.js";
import type { FileInfo, Source, TimingReadOptions } from "../read/index.js";
import { type TestRun, testRuns } from "../read/jobs/timings.js";
import { readWhole } from "../read/open.js";
import { cleanPath, commonFolder, isAbsolute } from "./paths.js";
import { readPlainMap } from "./plain-map.js";

export interface Report extends Pick<FileInfo, "format" | "unit"> {
  readonly tests: readonly TestRun[];
  /** Where it is, less whatever may differ between runners. It can tell the packages of a monorepo apart. */
  readonly path?: string;
}

export interface ReportOptions extends TimingReadOptions {
  /** Split by count when there is no report at all. */
  readonly allowMissing?: boolean | undefined;
  /** The checkout. */
  readonly root: string;
}

/** What counts as a report in a folder, where runners also leave logs, pages and screenshots. */
const REPORT = /\.(xml|jsonl?|ndjson|[ct]sv|xlsx)$|(test[_-]durations|runtime\w*\.log)$/i;

/** `places` are files and folders. `flag` is how the caller's user allows a first run. */
export async function readReports(
  places: readonly string[],
  { allowMissing, root, ...options }: ReportOptions,
  flag: string,
): Promise<Report[]> {
  const found = places.map((place) => reportsAt(place, options.onWarning));
  const files = new Map(found.flat().map((file) => [identityOf(file), file]));
  if (files.size === 0 && allowMissing) return [];
  const missing = places.find((_, at) => found[at].length === 0);
  if (files.size === 0 || missing !== undefined) {
    const fault = missing === undefined ? "no timings are named" : `there are no timings at ${missing}`;
    const fix =
      files.size === 0 ? `On a first run, ${flag} splits by count.` : "Fetch them, or leave them out.";
    throw new InputError(`${fault}. Every runner needs the same ones, or tests are skipped. ${fix}`);
  }
  const reports: Report[] = [];
  const names = [...files.values()];
  const paths = portable(names, root);
  for (const [at, name] of names.entries()) {
    const bytes = readFileSync(name);
    if (bytes.length === 0) throw new InputError(`${name} is empty. Fetch or record the timings again.`);
    const plain = (options.id ?? options.size ?? options.unit) === undefined && readPlainMap(bytes, name);
    const report = plain
      ? { ...plain, format: "json" as const }
      : await readReport(bytes, { ...options, name });
    reports.push({ ...report, path: paths[at] });
  }
  if (!allowMissing && reports.every(({ tests }) => tests.length === 0)) {
    throw new InputError(
      `no test is timed in ${places.join(", ")}. On a first run, ${flag} splits by count.`,
    );
  }
  if (["bytes", "seconds"].every((unit) => reports.some((report) => report.unit === unit))) {
    throw new InputError("some of the timings are durations and some are data sizes. Give one kind.");
  }
  return reports;
}

export async function readReport(source: Source, options?: TimingReadOptions): Promise<Report> {
  const [tests, info] = await readWhole("timings", testRuns, source, { ...options, requireIds: true });
  return { tests, ...info };
}

/** From the checkout, or else from the folder that those outside it share. */
function portable(files: readonly string[], root: string): string[] {
  const paths = files.map((file) => cleanPath(relative(root, resolve(file))));
  const isOutside = (path: string): boolean => path.startsWith("../") || isAbsolute(path);
  const shared = commonFolder(paths.filter(isOutside)).length;
  return paths.map((path) => (isOutside(path) ? path.slice(shared) : path));
}

function reportsAt(place: string, onWarning: ReportOptions["onWarning"]): string[] {
  if (!existsSync(place)) return [];
  if (!statSync(place).isDirectory()) return [place];
  const files = readdirSync(place, { recursive: true, encoding: "utf8" })
    .map((name) => join(place, name))
    .filter((file) => !statSync(file).isDirectory());
  const reports = files.filter((file) => REPORT.test(file)).sort();
  if (reports.length < files.length) {
    const [example] = files.filter((file) => !REPORT.test(file)).sort();
    onWarning?.(
      `${place}: left out ${counted(files.length - reports.length, "file")} not named like a report, such as ${example}. To read one, name it by itself.`,
    );
  }
  return reports;
}

/** A report that is named twice counts once. A pipe has no real path. */
function identityOf(file: string): string {
  return statSync(file).isFile() ? realpathSync(file) : file;
}
