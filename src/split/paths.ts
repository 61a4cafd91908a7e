// Paths as text. They may come from another computer and another system, so node:path does not apply.
import { existsSync, realpathSync } from "node:fs";
import { InputError } from "../model/errors.js";
import { fileOf } from "./ids.js";

export interface TestFile {
  /** A tidy copy, to match and sort by. It is the same on every runner, wherever its checkout is. */
  readonly path: string;
  /** The entries of the list that come to this path, as they were typed. Nearly always there is one. */
  spellings: readonly string[];
}

export function isAbsolute(path: string): boolean {
  return path[0] === "/" || path.startsWith(":/", 1);
}

/** With forward slashes, an upper-case drive, and no steps that lead nowhere. */
export function cleanPath(text: string): string {
  if (!/[\\:]|\.\/|\/\/|\/$/.test(text)) return text;
  const slashed = text.replace(/^file:\/\//, "").replaceAll("\\", "/");
  const steps: string[] = [];
  for (const step of slashed.split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  const path = (slashed[0] === "/" ? "/" : "") + steps.join("/");
  return path.replace(/^\/?([a-z]):\//i, (_, drive: string) => `${drive.toUpperCase()}:/`);
}

/** The deepest folder that holds them all, with its closing slash; or nothing. */
export function commonFolder(paths: readonly string[]): string {
  let folder = paths[0] ?? "";
  for (const path of paths) {
    while (folder !== "" && !(folder.endsWith("/") && path.startsWith(folder))) folder = folder.slice(0, -1);
  }
  return folder;
}

/** Each file of a list once, in an order that depends on neither the list's order nor the locale. */
export function listFiles(listed: readonly string[], root: string): TestFile[] {
  if (listed.includes("")) throw new InputError("a test file's name is empty. Check what makes the list.");
  const typed = listed.map(fileOf);
  const cleaned = typed.map(cleanPath);
  const shorten = shortener(cleaned.filter(isAbsolute), root);
  const files = new Map<string, TestFile>();
  listed.forEach((text, at) => {
    const path =
      (isAbsolute(cleaned[at]) ? shorten(cleaned[at]) : cleaned[at]) + text.slice(typed[at].length);
    const known = files.get(path);
    if (!known) files.set(path, { path, spellings: [text] });
    else if (!known.spellings.includes(text)) known.spellings = [...known.spellings, text].sort();
  });
  return [...files.keys()].sort().map((path) => files.get(path) as TestFile);
}

/** Takes the checkout's place out of absolute paths: `root` if any is under it, or else the folder they share. */
function shortener(paths: readonly string[], root: string): (path: string) => string {
  const shared = commonFolder(paths);
  // The shell's $PWD and the working folder differ when a link leads to the checkout.
  const [home, real] = [root, shared].map(realFolder);
  const resolved = (path: string): string => real + path.slice(shared.length);
  if (!paths.some((path) => resolved(path).startsWith(home))) return (path) => path.slice(shared.length);
  return (path) => {
    const whole = resolved(path);
    if (whole.startsWith(home)) return whole.slice(home.length);
    const above = commonFolder([home, whole]).length;
    return home.slice(above).replace(/[^/]+/g, "..") + whole.slice(above);
  };
}

function realFolder(folder: string): string {
  return folder && cleanPath(existsSync(folder) ? realpathSync(folder) : folder).replace(/\/?$/, "/");
}
