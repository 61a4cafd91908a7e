import { printable } from "../../model/errors.js";
import { writeAll } from "./terminal.js";

/** A file or a pipe gets every character of an id. A terminal would obey some, so there they are spelled out. */
export function writeCsv(lines: Iterable<string>): Promise<void> {
  return writeAll(process.stdout.isTTY ? spelledOut(lines) : lines);
}

function* spelledOut(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${printable(line.slice(0, -1))}\n`;
}
