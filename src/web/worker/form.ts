// Reading a playground's form, so that each error lands beside the field that caused it.
import type { Unit } from "../../model/amount.js";
import { InputError, messageOf, quote } from "../../model/errors.js";
import type { FileInfo, ReadOptions, Source } from "../../read/index.js";

/** A field that takes typed text, or a file in its place. */
export interface Content {
  readonly text: string;
  readonly file: File | undefined;
}

/** The reader's options that a form offers. */
export type Reading = Readonly<Record<"id" | "size" | "grade" | "restrict", string>>;

export const BY_NAME: Reading = { id: "", size: "", grade: "", restrict: "" };

/** Laying out more than this in a text box would freeze the page, so it is held as a file. */
export const LONGEST_TEXT = 200_000;

export function contentOf(text: string, name: string): Content {
  return text.length > LONGEST_TEXT ? { text: "", file: new File([text], name) } : { text, file: undefined };
}

export interface Problem {
  readonly field: string;
  readonly message: string;
}

export type Notify = (notice: string) => void;

export class FieldError extends Error {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

export function blame(field: string, error: unknown): never {
  throw error instanceof InputError ? new FieldError(field, error.message) : error;
}

export function inField<Value>(field: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    return blame(field, error);
  }
}

export async function sourceOf({ text, file }: Content): Promise<Source> {
  return file ? new Uint8Array(await file.arrayBuffer()) : text;
}

/** Reads the field of jobs with one of the library's readers, which gets each field that is set as an option. */
export async function readField<Result extends FileInfo>(
  read: (source: Source, options: ReadOptions) => Promise<Result>,
  { jobs, reading }: { readonly jobs: Content; readonly reading: Readonly<Record<string, string>> },
  onNotice: Notify,
): Promise<Result> {
  const source = await sourceOf(jobs);
  const given = Object.entries(reading).flatMap(([key, value]) =>
    value.trim() ? [[key, value.trim()]] : [],
  );
  const options = { ...Object.fromEntries(given), name: jobs.file?.name ?? "jobs" };
  const result = await read(source, { ...options, onNotice }).catch(async (error: unknown) => {
    // An option is to blame only if the jobs can be read without it.
    for (const [key] of given) {
      const readable = await read(source, { ...options, [key]: undefined }).catch(() => false);
      if (readable) throw new FieldError(key, messageOf(error));
    }
    throw error;
  });
  const columns = Object.entries(result.columns).map(([role, column]) => `${role} from ${quote(column)}`);
  if (jobs.file && columns.length > 0) onNotice(`Read ${columns.join(", ")}.`);
  return result;
}

/** The unit of a plan, given that of its sizes and that of an amount which must be compared with them. */
export function commonUnit(
  sizes: Unit | undefined,
  other: Unit | undefined,
  what: string,
  onNotice?: Notify,
): Unit | undefined {
  if (other && sizes && other !== sizes)
    throw new InputError(`the sizes are in ${sizes}, but the ${what} is in ${other}.`);
  if (other && !sizes) onNotice?.(`The sizes have no unit, so they are read as ${other}.`);
  return sizes ?? other;
}
