import { allLines, chunksOf } from "../../store/lines.js";
import { openFile, standardInput } from "./files.js";

/** The lines of a file, or of standard input for "-". */
export async function readLines(file: string): Promise<Generator<string>> {
  return allLines(asUtf8(file === "-" ? await standardInput().toArray() : chunksOf(openFile(file))));
}

/** Windows PowerShell saves redirected output as UTF-16. */
function* asUtf8(chunks: Iterable<Buffer>): Generator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | null | undefined;
  for (const chunk of chunks) {
    if (decoder === undefined)
      decoder = chunk[0] === 0xff && chunk[1] === 0xfe ? new TextDecoder("utf-16le") : null;
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}
