// The files that a cluster's listings and plans are kept in.
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../../model/errors.js";
import { replaceFile } from "../../../store/replace-file.js";
import { explain } from "../../output/system-error.js";

const failing = (action: string) => (error: unknown) => Promise.reject(explain(error, action));

/** PowerShell redirects output as UTF-16. */
export async function readText(file: string): Promise<string> {
  const bytes = await readFile(file).catch(failing(`read ${file}`));
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

export async function readJson(file: string): Promise<unknown> {
  const text = await readText(file);
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${file} is not whole JSON.`);
  }
}

/** Counts from 1, padded so that the names sort in order. */
export function numbered(at: number, count: number): string {
  return `${at + 1}`.padStart(Math.max(2, `${count}`.length), "0");
}

export async function filesLike(folder: string, pattern: RegExp): Promise<string[]> {
  const names = await readdir(folder).catch((error) =>
    error.code === "ENOENT" ? [] : failing(`read ${folder}`)(error),
  );
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** Writes every file or none, since part of a set could be taken for the whole. */
export async function writeJsonFiles(
  folder: string,
  files: readonly (readonly [name: string, value: unknown])[],
): Promise<void> {
  if (files.length === 0) return;
  await mkdir(folder, { recursive: true }).catch(failing(`make ${folder}`));
  for (const [name, value] of files) {
    try {
      await replaceFile(join(folder, name), [`${JSON.stringify(value)}\n`]);
    } catch (error) {
      await Promise.allSettled(files.map(([other]) => rm(join(folder, other))));
      throw explain(error, `write ${join(folder, name)}`);
    }
  }
}
