import { createReadStream, statSync } from "node:fs";
import { counted, numeral } from "../model/count.js";
import { InputError } from "../model/errors.js";
import { type FileJob, openJobs } from "../read/index.js";
import { openFile, standardInput } from "./files.js";
import type { InputFlags } from "./job-options.js";
import { showProgress, warn } from "./terminal.js";

export type Input = ReturnType<typeof openJobs>;

/** Files smaller than this are read before anyone could wonder. */
const PROGRESS_FROM = 1 << 22;

export function inputName(file: string): string {
  return file === "-" ? "standard input" : file;
}

export function openInput(file: string, flags: InputFlags, requireIds = false): Input {
  const { id, size, grade, restrict, skipInvalid, inputFormat: format } = flags;
  const options = { name: inputName(file), format, id, size, grade, restrict, skipInvalid, requireIds };
  // A named pipe can be read only once.
  const canReopen = file !== "-" && statSync(file, { throwIfNoEntry: false })?.isFile();
  return openJobs(canReopen ? () => bytesOf(file) : bytesOf(file), { ...options, onNotice: warn });
}

async function* bytesOf(file: string): AsyncGenerator<Uint8Array> {
  const stream = file === "-" ? standardInput() : createReadStream(file, { fd: openFile(file) });
  const size = file === "-" ? 0 : statSync(file).size;
  let read = 0;
  for await (const chunk of stream) {
    const before = read;
    read += chunk.length;
    if (read > PROGRESS_FROM && read >> 20 !== before >> 20) {
      const done = size > 0 ? `${Math.floor((100 * read) / size)}%` : `${Math.floor(read / 1e6)} MB`;
      showProgress(`Reading ${inputName(file)}: ${done}`);
    }
    yield chunk;
  }
}

export async function readAll(input: Input): Promise<FileJob[]> {
  const jobs: FileJob[] = [];
  for await (const batch of input) for (const job of batch) jobs.push(job);
  return jobs;
}

/** An error about one job, with the place in the file put in front. */
export function atLine(error: unknown, file: string, { line }: FileJob): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(`${inputName(file)} line ${line}: ${error.message}`, { cause: error });
}

/** What was read, and how, so that a misread file shows at a glance. */
export function describeInput(file: string, { info }: Input, count: number, restricted: number): string[][] {
  const grades = info.graded
    ? `${numeral(restricted)} restricted`
    : "all ordinary (no grade column and no --restrict)";
  const skipped = info.skipped > 0 ? `, ${counted(info.skipped, "row")} skipped` : "";
  const columns = Object.entries(info.columns).flatMap(([role, name]) =>
    name ? `${role} from "${name}"` : [],
  );
  return [
    ["Jobs", `${numeral(count)} from ${inputName(file)}, ${grades}${skipped}`],
    ...(columns.length > 0 ? [["Columns", columns.join(", ")]] : []),
  ];
}
