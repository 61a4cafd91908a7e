import { randomUUID } from "node:crypto";
import { constants, createWriteStream, type Stats } from "node:fs";
import { access, chmod, chown, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";

type Content = Iterable<string> | AsyncIterable<string>;

/** Writes beside the file and then renames, so that a failure such as a full disk leaves the old file whole. */
export async function replaceFile(file: string, content: Content): Promise<void> {
  const old = await stat(file).catch(() => undefined);
  // A device or a pipe has no content to lose, and must not be replaced by a file.
  if (old && !old.isFile()) return pipeline(content, createWriteStream(file));

  const target = old ? await realpath(file) : file;
  if (old) await access(target, constants.W_OK);
  const draft = join(dirname(target), `.tierfit-${randomUUID()}`);
  try {
    await pipeline(content, createWriteStream(draft, { flags: "wx", mode: old?.mode, flush: true }));
    if (old) await inherit(draft, old);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** Whoever could write the old file must be able to write the new one. Only root may give a file away. */
async function inherit(file: string, { uid, gid, mode }: Stats): Promise<void> {
  await chown(file, uid, gid)
    .catch(() => chown(file, -1, gid))
    .catch(() => {});
  await chmod(file, mode);
}
