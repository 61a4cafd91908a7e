import { counted } from "../../model/count.js";
import { READ_LIMITS, type Reading } from "../reading.js";

export interface LineReader {
  /** Called with each chunk of text before its lines, to load whatever they will need. */
  prepare?(text: string): Promise<void>;
  line(text: string, line: number): void;
  end?(): void;
  /** The longest line, where it is not the usual limit. */
  readonly longestLine?: number | undefined;
}

/** Hands over each line as soon as it ends, whether in LF, CRLF or CR. Pauses after each chunk. */
export async function* readLines(
  chunks: AsyncIterable<string>,
  reader: LineReader,
  reading: Reading,
): AsyncGenerator<void> {
  let line = 1;
  let partial = "";
  let afterReturn = false;
  const checked = (text: string): string => {
    const limit = reader.longestLine ?? READ_LIMITS.lineCharacters;
    if (text.length <= limit) return text;
    throw reading.error(`the line is over ${counted(limit, "character")}. Give each job its own line.`, line);
  };
  for await (const chunk of chunks) {
    if (chunk === "") continue;
    let text: string = afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk;
    afterReturn = text.endsWith("\r");
    if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
    await reader.prepare?.(text);
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      reader.line(checked(partial + text.slice(start, end)), line++);
      partial = "";
      start = end + 1;
    }
    partial = checked(partial + text.slice(start));
    yield;
  }
  if (partial !== "") reader.line(partial, line);
  reader.end?.();
}

/** The chunks of a document that has no lines to bound it. */
export async function* withinLimit(chunks: AsyncIterable<string>, reading: Reading): AsyncGenerator<string> {
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > READ_LIMITS.documentCharacters) {
      const limit = counted(READ_LIMITS.documentCharacters, "character");
      throw reading.error(`the document is over ${limit}. Use CSV or JSON Lines, which have no such limit.`);
    }
    yield chunk;
  }
}
