// The way in: bytes/ makes text, rows/ cuts each format into cells, columns/ finds and reads the cells that
// matter, and jobs/ makes checked jobs of them.
import { InputError, quote } from "../model/errors.js";
import { checkOptionNames } from "../model/options.js";
import { decode } from "./bytes/decode.js";
import { type LineReader, readLines } from "./bytes/lines.js";
import { bytesOf, isLive, type Source } from "./bytes/source.js";
import { Chooser } from "./columns/chooser.js";
import { detectBinary, detectText } from "./detect.js";
import { FORMATS, type Format } from "./formats.js";
import { grouping } from "./jobs/groups.js";
import { Intake, type Maker } from "./jobs/intake.js";
import { type AnyOptions, type FileInfo, MEANINGS_OF_M, Reading } from "./reading.js";
import type { Subject } from "./vocabulary.js";

const FILE_OPTIONS = ["name", "format", "unit", "onNotice", "onWarning", "ignore", "binary", "m"];
const JOB_OPTIONS = [
  ...FILE_OPTIONS,
  "id",
  "ids",
  "size",
  "grade",
  "group",
  "groups",
  "linked",
  "restrict",
  "skipInvalid",
  "requireIds",
];
const FLEET_OPTIONS = [
  ...JOB_OPTIONS,
  "tiers",
  "machine",
  "pinned",
  "apart",
  "spread",
  "needs",
  "resources",
  "machines",
];
const OPTIONS: Record<Subject, readonly string[]> = {
  jobs: JOB_OPTIONS,
  events: FLEET_OPTIONS,
  placement: FLEET_OPTIONS,
  machines: [...FILE_OPTIONS, "tiers", "columns", "resources", "placement"],
  timings: [...FILE_OPTIONS, "id", "ids", "size", "skipInvalid", "requireIds"],
};

const FILE_NAME = /^(?!\d+\s)[^\n\r\t,;"{[<]{1,1000}\.(csv|tsv|txt|json|jsonl|ndjson|xlsx|xml|swf)$/i;

/** Batches in file order, to be iterated once. */
export interface Batches<Item> extends AsyncIterable<Item[]> {
  /** Valid from the first batch, or from the end if there is none. `skipped` is final at the end. */
  readonly info: Readonly<FileInfo>;
}

export function open<Item extends object>(
  subject: Subject,
  makerFor: (chooser: Chooser) => Maker<Item>,
  source: Source,
  options: AnyOptions,
): Batches<Item> {
  checkOptions(options, OPTIONS[subject]);
  const reading = new Reading(subject, options, isLive(source));
  if (typeof source === "string" && FILE_NAME.test(source)) {
    throw new InputError(
      `${quote(source)} is a file's name, but a reader takes its content. Pass readFileSync(name).`,
    );
  }
  const chooser = new Chooser(reading);
  const batches = batchesOf(source, new Intake(chooser, grouping(makerFor(chooser), reading)));
  return { info: reading.info, [Symbol.asyncIterator]: () => batches };
}

export async function readWhole<Item extends object>(
  subject: Subject,
  makerFor: (chooser: Chooser) => Maker<Item>,
  source: Source,
  options: AnyOptions,
): Promise<[items: Item[], info: FileInfo]> {
  // Nobody is answered before the end, so even a stream may be read ahead.
  const batches = open(subject, makerFor, isLive(source) ? () => source : source, options);
  return [await readAll(batches), batches.info];
}

export async function readAll<Item>(batches: AsyncIterable<Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const batch of batches) for (const item of batch) items.push(item);
  return items;
}

function checkOptions(options: AnyOptions, names: readonly string[]): void {
  checkOptionNames(options, names);
  const {
    format,
    id,
    ids,
    tiers,
    groups,
    ignore,
    resources,
    apart,
    spread,
    needs,
    columns = {},
    m,
  } = options;
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new InputError(`format is ${quote(format)}. It must be one of ${FORMATS.join(", ")}.`);
  }
  if (m !== undefined && !MEANINGS_OF_M.includes(m)) {
    throw new InputError(`m is ${quote(m)}. It must be one of ${MEANINGS_OF_M.join(", ")}.`);
  }
  if (
    !columns ||
    typeof columns !== "object" ||
    Object.values(columns).some((name) => typeof name !== "string")
  ) {
    throw new InputError(`columns is ${quote(columns)}. Write it like { capacity: "maxmem" }.`);
  }
  const rules = { apart, spread, needs };
  for (const [name, list = []] of Object.entries({ ids, tiers, groups, ignore, resources, ...rules })) {
    if (name in rules && typeof list === "string") continue;
    if (Array.isArray(list) && list.every((item) => typeof item === "string")) continue;
    throw new InputError(`${name} is ${quote(list)}. It must be a list of names.`);
  }
  if (id !== undefined && (ids !== undefined || Array.isArray(id))) {
    throw new InputError("give one column as id, or a list of them as ids.");
  }
}

async function* batchesOf<Item>(source: Source, intake: Intake<Item>): AsyncGenerator<Item[]> {
  const bytes = bytesOf(source);
  try {
    for await (const _ of feed(bytes, intake)) yield* drained(intake);
    intake.end();
  } finally {
    // Even after an error, the rows before it count. If one of those is bad too, its error comes first.
    try {
      intake.release();
    } finally {
      await bytes.return(undefined);
      yield* drained(intake);
    }
  }
}

function drained<Item>(intake: Intake<Item>): Item[][] {
  const batch = intake.drain();
  return batch.length > 0 ? [batch] : [];
}

/** Runs the file through its format's reader, pausing whenever there may be jobs to hand on. */
async function* feed(source: AsyncGenerator<Uint8Array>, intake: Intake): AsyncGenerator<void> {
  const { reading } = intake;
  const { isZip, opening, bytes } = await detectBinary(source, reading);
  if (isZip || reading.options.format === "xlsx") {
    reading.info.format = "xlsx";
    return yield* (await import("./rows/xlsx/workbook.js")).readXlsx(bytes, intake);
  }
  const { format, text } = await detectText(decode(bytes, opening, reading), reading);
  reading.info.format = format;
  if (format === "json") yield* (await import("./rows/json/document.js")).readJson(text, intake);
  else if (format === "junit") yield* (await import("./rows/junit/report.js")).readJunit(text, intake);
  else yield* readLines(text, await lineReader(format, intake), reading);
}

async function lineReader(format: Format, intake: Intake): Promise<LineReader> {
  if (format === "jsonl") return new (await import("./rows/json/lines.js")).JsonLinesReader(intake);
  if (format === "swf") return (await import("./rows/swf.js")).swfReader(intake);
  return new (await import("./rows/delimited.js")).DelimitedReader(intake);
}
