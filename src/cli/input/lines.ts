import { isUrl } from "../../store/address.js";
import { allLines, chunksOf, inPieces } from "../../store/lines.js";
import { openFile, standardInput } from "./files.js";

/** The lines of a file, of standard input for "-", or of the log of a fleet in a database. */
export async function readLines(file: string): Promise<Generator<string>> {
  if (isUrl(file)) return allLines(await storedLog(file));
  return allLines(asUtf8(file === "-" ? await standardInput().toArray() : chunksOf(openFile(file))));
}

/** As bytes, which take no room on the heap. */
async function storedLog(url: string): Promise<Buffer[]> {
  const { withStoredFleet } = await import("./stored-fleet.js");
  return withStoredFleet(url, undefined, async (store) => {
    const chunks: Buffer[] = [];
    for await (const text of inPieces(store.log())) chunks.push(Buffer.from(text));
    return chunks;
  });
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
