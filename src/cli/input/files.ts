// Opening what the user names, with errors in words.
import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Readable } from "node:stream";
import { InputError } from "../../model/errors.js";
import { explain } from "../output/system-error.js";
import { warn } from "../output/terminal.js";

export function openFile(file: string): number {
  try {
    const descriptor = openSync(file, "r");
    if (fstatSync(descriptor).isDirectory()) throw new InputError(`${file} is a folder. Name a file.`);
    return descriptor;
  } catch (error) {
    throw explain(error, `read ${file}`);
  }
}

export function standardInput(): Readable {
  if (process.stdin.isTTY) warn("no file was named, so this reads what you type. End with Ctrl-D.");
  return process.stdin;
}

/** Whether a shell has put a pipe or a file on standard input. */
export function hasRedirectedInput(): boolean {
  const input = fstatSync(0);
  return input.isFIFO() || input.isFile();
}

/** Writing one of them would destroy another. */
export function checkDifferentFiles(
  jobs: string,
  flags: { readonly [Flag in "state" | "report" | "fleet"]?: string },
): void {
  const { state, report, fleet } = flags;
  const clashes = (written: string | undefined, ...others: (string | undefined)[]): boolean =>
    written !== undefined && others.some((other) => other && other !== "-" && isSameFile(written, other));
  if (clashes(report, jobs, state) || clashes(state, jobs)) {
    throw new InputError("the jobs, --state and --report must be different files.");
  }
  // --fleet may be a list of names, too long to be a path.
  if (fleet && existsSync(fleet) && (clashes(report, fleet) || clashes(state, fleet))) {
    throw new InputError("--state and --report must not be the file of machines.");
  }
  // Someone who takes --report for a switch gives it their file of jobs.
  if (jobs === "-" && report !== undefined && holdsOtherThanPage(report)) {
    throw new InputError(
      `--report would replace ${report}, which is not a page. If it holds the jobs, write "${report} --report plan.html".`,
    );
  }
}

function holdsOtherThanPage(file: string): boolean {
  if (/\.html?$/i.test(file) || !existsSync(file) || !statSync(file).isFile()) return false;
  const opening = Buffer.from("<!doctype html>");
  const start = Buffer.alloc(opening.length);
  const descriptor = openFile(file);
  const length = readSync(descriptor, start);
  closeSync(descriptor);
  return length > 0 && !start.equals(opening);
}

/** Whether two names lead to one file, through links too. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  return a && b ? a.dev === b.dev && a.ino === b.ino : resolve(first) === resolve(second);
}
