// A workbook is a zip of XML parts that link to each other. A few kilobytes can unpack to gigabytes.
import type { FileEntry } from "@zip.js/zip.js";
import { counted } from "../../../model/count.js";
import { messageOf } from "../../../model/errors.js";
import { encodingOf } from "../../bytes/decode.js";
import { joinBytes } from "../../bytes/source.js";
import { READ_LIMITS, type Reading } from "../../reading.js";
import { elementsOf } from "./xml.js";

/** As many as a plain zip can hold. */
const MOST_PARTS = 65_535;

/** Nothing is written to disk, so any name will do. */
const ZIP = { checkCrc32: true, useWebWorkers: false, filenameValidation: "tolerant" } as const;

export interface Link {
  readonly id: string;
  /** Such as "worksheet" or "styles". */
  readonly type: string;
  readonly path: string;
}

/** The whole file, unless it is more than a workbook may be. */
export async function wholeWorkbook(bytes: AsyncIterable<Uint8Array>, reading: Reading): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const count = byteCounter(reading);
  for await (const chunk of bytes) {
    count(chunk.length);
    chunks.push(chunk);
  }
  return joinBytes(chunks);
}

export class Archive {
  private constructor(
    readonly entries: ReadonlyMap<string, FileEntry>,
    readonly count: (bytes: number) => void,
  ) {}

  static async open(file: Uint8Array, reading: Reading): Promise<Archive> {
    // This entry, without workers or WebAssembly, cannot be required, as a static import is in the bundled command.
    const { Uint8ArrayReader, ZipReader } = await import("@zip.js/zip.js/lib/zip-core-custom.js");
    const entries = new Map<string, FileEntry>();
    let parts = 0;
    for await (const entry of new ZipReader(new Uint8ArrayReader(file), ZIP).getEntriesGenerator()) {
      if (++parts > MOST_PARTS) throw new Error("it has too many parts");
      if (!entry.directory) entries.set(pathOf(entry.filename), entry);
    }
    return new Archive(entries, byteCounter(reading));
  }

  /** A part in UTF-8. */
  async part(path: string): Promise<Uint8Array> {
    const entry = this.entries.get(path);
    if (!entry) throw new Error(`it has no ${path}`);
    // Unpacking stops as soon as it passes this size.
    this.count(entry.uncompressedSize);
    const buffer = await entry.arrayBuffer().catch((error: unknown) => {
      throw new Error(`${path} is damaged: ${messageOf(error)}`);
    });
    const bytes = new Uint8Array(buffer);
    const encoding = encodingOf(bytes.subarray(0, 200));
    return encoding ? new TextEncoder().encode(new TextDecoder(encoding).decode(bytes)) : bytes;
  }

  /** Empty if it is missing. Some writers link to parts that they do not save. */
  async optional(path: string): Promise<Uint8Array> {
    return this.entries.has(path) ? this.part(path) : new Uint8Array();
  }

  /** What a part links to. The archive's own path is "". */
  async linksOf(path: string): Promise<Link[]> {
    const links = elementsOf(await this.optional(path.replace(/[^/]*$/, "_rels/$&.rels")))("Relationship");
    return links
      .filter(({ TargetMode }) => TargetMode !== "External")
      .map(({ Id, Type = "", Target = "" }) => ({
        id: Id,
        type: Type.slice(Type.lastIndexOf("/") + 1),
        path: pathOf(Target, path),
      }));
  }
}

/** A part's name is a URL in which case does not count (ECMA-376, part 2). */
function pathOf(name: string, from = ""): string {
  return new URL(name, `file:///${from}`).pathname.slice(1).toLowerCase();
}

function byteCounter(reading: Reading): (more: number) => void {
  let bytes = 0;
  return (more) => {
    bytes += more;
    if (bytes <= READ_LIMITS.xlsxBytes) return;
    throw reading.error(
      `the workbook unpacks to over ${counted(READ_LIMITS.xlsxBytes, "byte")}. Save it as CSV.`,
    );
  };
}
