// Listings without a header, whose paths may hold any delimiter: "size path" from du or find, and "path:seconds".
import { quote } from "../../model/errors.js";
import { measureOf } from "../columns/quantity.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Intake } from "../jobs/intake.js";
import { Table } from "./table.js";

export type Listing = (text: string, line: number) => void;

const SIZE_THEN_PATH = /^\s*(\d[\d.,]*[KMGTP]?)[ \t]+(\S+)/;
/** Not the end of a clock time, such as "build 12:30". */
const PATH_THEN_TIME = /^(.*[^\s\d:]\d*):(\d+(?:\.\d+)?(?:e-\d+)?)\s*$/;

/** Whether a line can only be from du or find, so that a pipe need not wait for more. */
export function isSurelyDu(text: string): boolean {
  return /^\d+ (\.{0,2}\/|\.$)/.test(text);
}

/** Whether each of a file's first lines is a size and then a path. */
export function areDu(lines: readonly string[]): boolean {
  const words = lines.map((text) => SIZE_THEN_PATH.exec(text)?.[2]);
  if (words.includes(undefined)) return false;
  // Neither "1.5 GB film.mkv" nor a row of several numbers.
  const isPath = (word = "", at: number): boolean =>
    !measureOf(word) && !looksLikeSize(word) && (word.includes("/") || /\.[a-z]\w{0,4}\s*$/i.test(lines[at]));
  return words.some(isPath);
}

/** The log of parallel_tests, if that is what these first lines are. */
export function timesListing(lines: readonly string[], intake: Intake): Listing | undefined {
  if (!lines.every((text) => PATH_THEN_TIME.test(text))) return undefined;
  // Whole numbers beside other paths could count anything, as those of grep -c do.
  const areTimes = lines.some((text) => /spec|test|\.feature|:\d+\.\d+\s*$/i.test(text));
  const measure = areTimes ? measureOf("s") : undefined;
  const table = new Table(intake, ["path", "size"], undefined, { measure, points: "sure" });
  return (text, line) => {
    const colon = text.lastIndexOf(":");
    table.row(colon < 0 ? [text] : [text.slice(0, colon), text.slice(colon + 1)], line);
  };
}

export function duListing(intake: Intake): Listing {
  const { reading } = intake;
  reading.info.format = "du";
  // The total of `du -c` is rounded, and counts nothing twice, so it need not equal the sum.
  const table = new Table(intake, ["size", "path"], undefined, { total: "always" });
  let nesting: Nesting | undefined = new Nesting();
  return (text, line) => {
    const cells = /^\s*(\S+)\s+(.*)$/s.exec(text)?.slice(1) ?? [text];
    const folder = nesting?.add(cells[1]?.trim() ?? "");
    if (folder !== undefined) {
      nesting = undefined;
      const message = `folder ${quote(folder)} is listed as well as what it holds, so that is counted twice.`;
      reading.notice(`${message} List with du -s *, du -S or find -type f instead.`, line);
    }
    table.row(cells, line);
  };
}

/** A listing that nests shows it long before this many paths. */
const REMEMBERED = 1_000_000;

/** Finds a path that lies inside another, in whichever order they come. */
class Nesting {
  readonly #paths = new Set<string>();
  readonly #folders = new Set<string>();

  /** Returns the outer path of such a pair, once there is one. */
  add(listed: string): string | undefined {
    const path = listed.replace(/\/$/, "");
    if (listed === "" || this.#paths.size + this.#folders.size > REMEMBERED) return undefined;
    if (this.#folders.has(path)) return listed;
    for (let end = path.indexOf("/"); end >= 0 && end < 4096; end = path.indexOf("/", end + 1)) {
      const folder = path.slice(0, end);
      if (this.#paths.has(folder)) return folder || "/";
      this.#folders.add(folder);
    }
    this.#paths.add(path);
    return undefined;
  }
}
