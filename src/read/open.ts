// The way in: bytes/ makes text, rows/ cuts each format into cells, columns/ finds and reads the cells that
// matter, and jobs/ makes checked jobs of them.
import { InputError, quote } from "../model/errors.js";
import { checkOptionNames } from "../model/options.js";
import { decode } from "./bytes/decode.js";
import { detectBinary, detectText } from "./bytes/detect.js";
import { type LineReader, readLines } from "./bytes/lines.js";
import { bytesOf, isLive, type Source } from "./bytes/source.js";
import { FORMATS, type Format } from "./formats.js";
import { Jobs } from "./jobs/jobs.js";
import { type FileInfo, type FileJob, Reading, type ReadOptions } from "./reading.js";

const OPTION_NAMES = [
  "name",
  "format",
  "id",
  "size",
  "grade",
  "restrict",
  "skipInvalid",
  "requireIds",
  "onNotice",
];

/** Batches of jobs in file order, to be iterated once. */
export interface JobStream extends AsyncIterable<FileJob[]> {
  /** Valid from the first batch, or from the end if there is none. `skipped` is final at the end. */
  readonly info: Readonly<FileInfo>;
}

/** Reads a job file as it arrives. A bad row throws an InputError, after the jobs before it are yielded. */
export function openJobs(source: Source, options: ReadOptions = {}): JobStream {
  checkOptionNames(options, OPTION_NAMES);
  if (options.format !== undefined && !FORMATS.includes(options.format)) {
    throw new InputError(`format is ${quote(options.format)}. It must be one of ${FORMATS.join(", ")}.`);
  }
  const reading = new Reading(options, isLive(source));
  const batches = batchesOf(source, new Jobs(reading));
  return { info: reading.info, [Symbol.asyncIterator]: () => batches };
}

/** Reads a whole job file. */
export async function readJobs(
  source: Source,
  options: ReadOptions = {},
): Promise<FileInfo & { jobs: FileJob[] }> {
  // Nobody is answered before the end, so even a stream may be read ahead.
  const stream = openJobs(isLive(source) ? () => source : source, options);
  const jobs: FileJob[] = [];
  for await (const batch of stream) for (const job of batch) jobs.push(job);
  return { jobs, ...stream.info };
}

async function* batchesOf(source: Source, jobs: Jobs): AsyncGenerator<FileJob[]> {
  const bytes = bytesOf(source);
  try {
    for await (const _ of feed(bytes, jobs)) yield* drained(jobs);
    jobs.end();
  } finally {
    // Even after an error, the rows before it count. If one of those is bad too, its error comes first.
    try {
      jobs.release();
    } finally {
      await bytes.return(undefined);
      yield* drained(jobs);
    }
  }
}

function drained(jobs: Jobs): FileJob[][] {
  const batch = jobs.drain();
  return batch.length > 0 ? [batch] : [];
}

/** Runs the file through its format's reader, pausing whenever there may be jobs to hand on. */
async function* feed(source: AsyncGenerator<Uint8Array>, jobs: Jobs): AsyncGenerator<void> {
  const { reading } = jobs;
  const { isZip, opening, bytes } = await detectBinary(source, reading);
  if (isZip || reading.options.format === "xlsx") {
    reading.info.format = "xlsx";
    return await (await import("./rows/xlsx.js")).readXlsx(bytes, jobs);
  }
  const { format, text } = await detectText(decode(bytes, opening, reading), reading);
  reading.info.format = format;
  if (format === "json") await (await import("./rows/json.js")).readJson(text, jobs);
  else if (format === "junit") yield* (await import("./rows/junit.js")).readJunit(text, jobs);
  else yield* readLines(text, await lineReader(format, jobs), reading);
}

async function lineReader(format: Format, jobs: Jobs): Promise<LineReader> {
  if (format === "jsonl") return new (await import("./rows/json-lines.js")).JsonLinesReader(jobs);
  if (format === "swf") return (await import("./rows/swf.js")).swfReader(jobs);
  return new (await import("./rows/delimited.js")).DelimitedReader(jobs);
}
