// The list of test files, from the arguments or from standard input.
import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError, quote } from "../../../model/errors.js";
import { fileOf } from "../../../split/ids.js";
import { readReports } from "../../../split/reports.js";
import type { Split } from "../../../split/split.js";
import { timesOf } from "../../../split/times.js";
import { standardInput } from "../../input/files.js";

/** A glob's files follow the flag at once, so a few are enough to look at. */
const MOST_SUSPECTS = 20;
const NOT_UTF8 = "the list of test files is not UTF-8, so their names would be printed wrongly.";

export async function readList(args: readonly string[]): Promise<readonly string[]> {
  const named = args.filter((arg) => arg !== "-");
  // Node has already put this mark in place of any byte that it could not decode.
  if (named.some((arg) => arg.includes("\ufffd") && !existsSync(arg))) throw new InputError(NOT_UTF8);
  const list = named.length > 0 && named.length === args.length ? named : named.concat(await typed());
  if (list.length > 0) return list;
  // Most likely the command that lists them failed, and a run of no tests would pass.
  throw new InputError("no test files were given. Name them, or send them to standard input, one a line.");
}

async function typed(): Promise<string[]> {
  const chunks: Buffer[] = [];
  for await (const chunk of standardInput()) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  return entriesOf(decode(bytes));
}

function decode(bytes: Buffer): string {
  // Windows PowerShell writes UTF-16.
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(NOT_UTF8);
  }
}

/** Only the separators are taken out. Where there is a NUL, nothing else is one. */
function entriesOf(text: string): string[] {
  if (text.includes("\0"))
    return text
      .replace(/\r?\n$/, "")
      .split("\0")
      .filter(Boolean);
  const lines = text.split(text.includes("\n") ? /\r*\n|\r$/ : "\r").filter((line) => line.trim() !== "");
  const quoted = lines.find((line) => line[0] === '"' && /^"(?:[^"\\]|\\.)*"$/.test(line));
  if (quoted === undefined) return lines;
  throw new InputError(`the list has ${quoted}, in quotes. Give plain paths, as git ls-files -z does.`);
}

/** Every runner refuses, so that the fault does not wait for the name to reach a particular one. */
export function refuseLineEnds(list: readonly string[]): void {
  const found = list.find((entry) => entry.includes("\n"));
  if (found === undefined) return;
  throw new InputError(`${quote(found)} has a line end, so it would be read as two names. Add --null.`);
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
    const reports = await readReports([file], { root: "." }, "").catch(() => []);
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

/** Only warnings, since an entry need not be a file: some test runners take folders, and some timings name them. */
export function slipsIn({ files }: Split): string[] {
  const unexpanded = files
    .filter(({ isTimed, path }) => !isTimed && fileOf(path) === path)
    .map(({ spellings }) => spellings[0])
    .find((name) => (existsSync(name) ? statSync(name).isDirectory() : name.includes("*")));
  const padded = files
    .map(({ spellings }) => spellings[0])
    .find((name) => name !== name.trim() && !existsSync(name) && existsSync(name.trim()));
  return [
    unexpanded &&
      `${unexpanded} counts as one file, since folders and patterns are not expanded. List the files in it.`,
    padded &&
      `${quote(padded)} is printed with its spaces, though the file has none. Take them out of the list.`,
  ].filter((warning) => typeof warning === "string");
}
