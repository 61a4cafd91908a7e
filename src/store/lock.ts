import { closeSync, constants, fstatSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../model/errors.js";

interface Locks {
  tryLock(descriptor: number): boolean;
}

const RETRY_MILLISECONDS = 25;

/**
 * Opens a file, creating it if need be, and holds the kernel's lock on it until it is closed. That lock ends
 * with its process and no sooner, so a dead run leaves nothing to clean up and a busy one is never robbed.
 */
export async function openLocked(path: string, seconds: number, onWait: () => void): Promise<number> {
  const { tryLock }: Locks = createRequire(import.meta.url)("fs-native-extensions");
  const deadline = Date.now() + seconds * 1000;
  for (let attempt = 0; ; attempt++) {
    const descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT | constants.O_APPEND);
    const isFile = fstatSync(descriptor).isFile();
    if (isFile && tryLock(descriptor)) return descriptor;
    closeSync(descriptor);
    if (!isFile) throw new InputError(`${path} is not a regular file, so it cannot hold a schedule.`);
    if (Date.now() >= deadline) {
      throw new InputError(`${path} is in use by another run. Try again when that one has ended.`);
    }
    if (attempt === 0) onWait();
    await sleep(RETRY_MILLISECONDS);
  }
}
