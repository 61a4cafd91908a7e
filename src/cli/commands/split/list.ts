// The list of test files, from the arguments or from standard input.
import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../../../model/errors.js";
import { readReports } from "../../../split/reports.js";
import type { Split } from "../../../split/split.js";
import { timesOf } from "../../../split/times.js";
import { standardInput } from "../../input/files.js";
import { warn } from "../../output/terminal.js";

/** A glob's files follow the flag at once, so a few are enough to look at. */
const MOST_SUSPECTS = 20;

export async function readList(args: readonly string[]): Promise<readonly string[]> {
  const named = args.filter((arg) => arg !== "-");
  const list = named.length > 0 && named.length === args.length ? named : named.concat(await typed());
  if (list.length > 0) return list;
  // Most likely the command that lists them failed, and a run of no tests would pass.
  throw new InputError("no test files were given. Name them, or send them to standard input, one a line.");
}

async function typed(): Promise<string[]> {
  const chunks: Buffer[] = [];
  for await (const chunk of standardInput()) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  // Windows PowerShell writes UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
  if (text.includes("\ufffd")) {
    throw new InputError("the list of test files is not UTF-8, so their names would be printed wrongly.");
  }
  const lines = text.split(/[\r\n\0]/).map((line) => line.trim());
  const quoted = lines.find((line) => line[0] === '"' && line.endsWith('"'));
  if (quoted === undefined) return lines.filter(Boolean);
  throw new InputError(`the list has ${quoted}, in quotes. Give plain paths, as git ls-files -z does.`);
}

/** The shell turns `--timings reports/*.xml` into one report and many test files. Some tests are XML or JSON too. */
export async function refuseStrayReports(
  list: readonly string[],
  timings: readonly string[],
  { files }: Split,
): Promise<void> {
  const kinds = new Set([".xml", ".json", ...timings.map(extname)]);
  const untimed = new Set(files.filter(({ isTimed }) => !isTimed).flatMap(({ spellings }) => spellings));
  if (untimed.size === 0) return;
  const suspects = list.filter((file) => untimed.has(file) && kinds.has(extname(file)));
  const paths = files.map(({ path }) => path);
  for (const file of suspects.slice(0, MOST_SUSPECTS)) {
    const reports = await readReports([file], {}, "").catch(() => []);
    const isReport =
      reports.some(({ format }) => format === "junit") ||
      timesOf(paths, reports).some((time) => time !== undefined) ||
      (reports.length > 0 && timings.length > 0 && suspects.length === list.length);
    if (!isReport) continue;
    throw new InputError(
      `${file} is a report, but it is among the test files. If a glob put it there, give --timings the folder, or repeat --timings.`,
    );
  }
}

/** Only a warning, since some test runners take folders, and some timings name them. */
export function warnOfUnexpanded({ files }: Split): void {
  const found = files
    .filter(({ isTimed }) => !isTimed)
    .map(({ spellings }) => spellings[0])
    .find((name) => (existsSync(name) ? statSync(name).isDirectory() : name.includes("*")));
  if (found === undefined) return;
  warn(
    `warning: ${found} counts as one file, since folders and patterns are not expanded. List the files in it.`,
  );
}
