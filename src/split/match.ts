// Finds the listed file that a report means by a path or a class name.
//
// A report may have been written in another checkout, or relative to another folder, so two paths can be the same
// file when one is the end of the other. But a deleted old/index.test.js is not the listed index.test.js. What
// tells them apart is that a report's paths all differ from the list's in the same way, or in a few ways.
// Where that leaves a choice, as between the packages of a monorepo, the report's own folder decides.
import { isName, stepsOf } from "./ids.js";
import { cleanPath, commonFolder, isAbsolute } from "./paths.js";

/** One such way: take `from` off the front of the report's path, and put `to` there. */
interface Shift {
  readonly from: string;
  readonly to: string;
  readonly matches: [name: string, file: number][];
}

/** From a name in a report to the position of its file in the list, and of any that it could as well be. */
type Matches = Map<string, { readonly file: number; rival?: number }>;

export class Matcher {
  readonly #files: readonly string[];
  readonly #exact = new Map<string, number>();
  #paths: PathIndex | undefined;
  #classes: PathIndex | undefined;
  #extensions: Set<string | undefined> | undefined;

  constructor(listed: readonly string[]) {
    // Systems differ in whether an accented letter is one character or two.
    const files = listed.map((file) => file.normalize());
    for (let at = 0; at < files.length; at++) this.#exact.set(files[at], at);
    // Most reports drop the spaces round a name.
    for (let at = 0; at < files.length; at++) {
      const trimmed = files[at].trim();
      if (trimmed !== files[at] && !this.#exact.has(trimmed)) this.#exact.set(trimmed, at);
    }
    this.#files = files;
  }

  /** `names` are all from one report, whose path is `report`. */
  asPaths(names: readonly string[], report: string): Matches {
    const exact = this.#mostlyExact(names, report);
    if (exact) return exact;
    this.#paths ??= new PathIndex(this.#files);
    return this.#paths.match(names, report, (name) => [cleanPath(name).normalize()]);
  }

  /** "tests.test_cart.TestTotal" is in tests/test_cart.py, and "shop.CartTest$Empty" in shop.CartTest. */
  asClasses(names: readonly string[], report: string): Matches {
    const classes = names.filter((name) => mayBeClass(name) && !this.#hasListedExtension(name));
    if (classes.length === 0) return new Map();
    this.#classes ??= new PathIndex(this.#files.map((file) => classPathOf(file.trim())));
    return this.#classes.match(classes, report, (name) => {
      const steps = stepsOf(name.normalize());
      return steps.map((_, dropped) => steps.slice(0, steps.length - dropped).join("/"));
    });
  }

  /** The usual case, where the vote's result is plain: the report was written in the same folder as the list. */
  #mostlyExact(names: readonly string[], report: string): Matches | undefined {
    const folders = report.match(/[^/]+\//g) ?? [];
    if (folders.some((folder) => this.#files.some((file) => file.includes(folder)))) return undefined;
    const matches: Matches = new Map();
    for (const name of names) {
      const file = this.#exact.get(name) ?? this.#exact.get(cleanPath(name).normalize());
      if (file !== undefined) matches.set(name, { file });
      else if (isAbsolute(cleanPath(name))) return undefined;
    }
    return 2 * matches.size > names.length ? matches : undefined;
  }

  #hasListedExtension(name: string): boolean {
    const extension = extensionOf(name);
    if (extension === undefined) return false;
    this.#extensions ??= new Set(this.#files.filter((file) => !isName(file)).map(extensionOf));
    return this.#extensions.has(extension);
  }
}

/** A path or a sentence is no class name, though a test's parameters may hold anything. */
export function mayBeClass(name: string): boolean {
  return !/^[^[(]*[/ ]/.test(name);
}

/** A folder may have dots in its name, as a .NET project's does. */
function classPathOf(file: string): string {
  if (isName(file)) return stepsOf(file).join("/");
  const [folder, dot] = [file.lastIndexOf("/"), file.lastIndexOf(".")];
  const path = dot > folder ? file.slice(0, dot) : file;
  return file.indexOf(".") < folder ? path.replace(/(?<=\w)\.(?=.*\/)/g, "/") : path;
}

function extensionOf(path: string): string | undefined {
  return /\.[^./]*$/.exec(path)?.[0];
}

class PathIndex {
  /** The files of each last step, until they are added below. */
  readonly #namesakes = new Map<string, number[]>();
  /** The file that is each path, and those that end in it. Only the last steps that a report has are added. */
  readonly #whole = new Map<string, number>();
  readonly #ends = new Map<string, number[]>();

  constructor(readonly files: readonly string[]) {
    for (let at = 0; at < files.length; at++) append(this.#namesakes, lastStepOf(files[at]), at);
  }

  /** `pathsOf` gives the paths that a name may stand for, the likeliest first. */
  match(names: readonly string[], report: string, pathsOf: (name: string) => string[]): Matches {
    const shifts = new Map<string, Shift>();
    const vote = (name: string, from: string, to: string, file: number): void => {
      const key = `${from}\n${to}`;
      const shift = shifts.get(key);
      if (shift) shift.matches.push([name, file]);
      else shifts.set(key, { from, to, matches: [[name, file]] });
    };
    /** Votes for each listed file that is `to` followed by an end of the path. */
    const cut = (name: string, path: string, to: string): boolean => {
      let found = false;
      for (const start of startsOf(path)) {
        const file = this.#being(to + path.slice(start));
        if (file !== undefined) vote(name, path.slice(0, start), to, file);
        found ||= file !== undefined;
      }
      return found;
    };
    const extend = (name: string, path: string): boolean => {
      const files = isAbsolute(path) ? [] : this.#endingIn(path);
      for (const file of files) vote(name, "", this.files[file].slice(0, -path.length), file);
      return files.length > 0;
    };

    for (const name of names) {
      pathsOf(name).some((path) => [cut(name, path, ""), extend(name, path)].includes(true));
    }
    if (shifts.size === 0 && names.some((name) => pathsOf(name).some(isAbsolute))) {
      // The list's own folder may have had another name where the report was written, as in a container.
      const folders = new Set(
        this.files.flatMap((file) => startsOf(file).map((start) => file.slice(0, start))),
      );
      const named = [...folders].filter((folder) => isIn(report, folder));
      for (const folder of new Set([commonFolder(this.files), ...named])) {
        for (const name of names) pathsOf(name).some((path) => isAbsolute(path) && cut(name, path, folder));
      }
    }
    return elect([...shifts.values()], report);
  }

  #being(path: string): number | undefined {
    this.#addNamesakes(path);
    return this.#whole.get(path);
  }

  #endingIn(path: string): number[] {
    this.#addNamesakes(path);
    return this.#ends.get(path) ?? [];
  }

  #addNamesakes(path: string): void {
    const last = lastStepOf(path);
    for (const at of this.#namesakes.get(last) ?? []) {
      const file = this.files[at];
      this.#whole.set(file, at);
      for (const start of startsOf(file).slice(1)) append(this.#ends, file.slice(start), at);
    }
    this.#namesakes.delete(last);
  }
}

function append(lists: Map<string, number[]>, key: string, file: number): void {
  const list = lists.get(key);
  if (list) list.push(file);
  else lists.set(key, [file]);
}

function lastStepOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Where each step of a path starts. */
function startsOf(path: string): number[] {
  const starts = [0];
  for (let at = path.indexOf("/"); at >= 0; at = path.indexOf("/", at + 1)) starts.push(at + 1);
  return starts;
}

/** Whether a report is under a folder of the same name as this one. */
function isIn(report: string, folder: string): boolean {
  return folder !== "" && `/${report}`.includes(`/${folder.split("/").at(-2)}/`);
}

/** How much of a folder's path a report's path repeats, as "junit-web.xml" does of "packages/web/". */
function likeness(report: string, folder: string): number {
  const wordsOf = (text: string): string => `/${text}/`.replace(/[^\p{L}\p{N}]+/gu, "/");
  const words = wordsOf(report);
  return folder.split("/").reduce((sum, step) => sum + (words.includes(wordsOf(step)) ? step.length : 0), 0);
}

/** The likeliest shift goes first, and rules out any other that stays within its folders. */
function elect(shifts: readonly Shift[], report: string): Matches {
  const ranked = shifts.map((shift) => ({
    ...shift,
    // A shift to the report's own folder still wins when up to half of its files are gone.
    votes: shift.matches.length * (isIn(report, shift.to) ? 2 : 1),
    likeness: likeness(report, shift.to),
    key: `${shift.from}\n${shift.to}`,
  }));
  type Ranked = (typeof ranked)[number];
  const byEvidence = (a: Ranked, b: Ranked): number => b.votes - a.votes || b.likeness - a.likeness;
  ranked.sort((a, b) => byEvidence(a, b) || a.key.length - b.key.length || (a.key < b.key ? -1 : 1));

  const matches = new Map<string, { file: number; rival?: number; shift: Ranked }>();
  const elected: Shift[] = [];
  for (const shift of ranked) {
    if (elected.some((stronger) => isWithin(shift, stronger))) continue;
    const { size } = matches;
    for (const [name, file] of shift.matches) {
      const match = matches.get(name);
      if (!match) matches.set(name, { file, shift });
      else if (match.shift.from === shift.from && byEvidence(match.shift, shift) === 0) match.rival ??= file;
    }
    if (matches.size > size) elected.push(shift);
  }
  return matches;
}

function isWithin(inner: Shift, outer: Shift): boolean {
  const sameKind = isAbsolute(inner.from) === isAbsolute(outer.from);
  return sameKind && inner.from.startsWith(outer.from) && inner.to.startsWith(outer.to);
}
