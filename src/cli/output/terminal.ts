import { once } from "node:events";
import { printable } from "../../model/errors.js";
import { withoutPasswords } from "../../store/address.js";

/** Exit codes beside 0. A finding is work with no room, a disproved promise, a failed audit or a counterexample. */
export const FINDING = 1;
export const BAD_INPUT = 2;

const CLEAR_LINE = "\r\u001b[K";
let progressShown = false;
let readerLeft = false;
let outlivesReader = false;

/** A reader that has seen enough, such as `head`, is no error. */
export function watchOutput(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      if (code !== "EPIPE") {
        if (stream === process.stdout) warn(`cannot write the output: ${message}`);
        process.exit(BAD_INPUT);
      }
      if (!outlivesReader) process.exit();
      readerLeft ||= stream === process.stdout;
    });
  }
}

/** For a run that also writes files: it finishes them even when nobody reads its output any more. */
export function outliveReader(): void {
  outlivesReader = true;
}

/** Writes results, and waits if the reader is behind. */
export async function write(text: string): Promise<void> {
  if (text === "" || readerLeft) return;
  const { isTTY } = process.stdout;
  if (isTTY) clearProgress();
  // A terminal would obey some characters that JSON leaves as they are. Spelled out, they are the same JSON.
  const shown = isTTY ? text.replace(/[^\n\t]+/g, printable) : text;
  // `watchOutput` deals with an error.
  if (!process.stdout.write(shown)) await once(process.stdout, "drain").catch(() => {});
}

export async function writeAll(pieces: Iterable<string>): Promise<void> {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length < 1 << 16) continue;
    await write(text);
    text = "";
  }
  await write(text);
}

export function print(lines: readonly string[]): Promise<void> {
  return write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): Promise<void> {
  return print([JSON.stringify(value)]);
}

/** One line on standard error. */
export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`tierfit: ${printable(withoutPasswords(message))}\n`);
}

/** A line on standard error that the next output replaces. Only a terminal gets it. */
export function showProgress(message: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`${CLEAR_LINE}${printable(message).slice(0, (process.stderr.columns || 80) - 1)}`);
  progressShown = true;
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** Rows as aligned lines. `alignment` has a letter for each column: "l" for left, "r" for right. */
export function table(rows: readonly (readonly string[])[], alignment: string): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...alignment].map((_, at) =>
    cells.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
  );
  const pad = (cell: string, at: number): string =>
    alignment[at] === "r" ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}
