// The kernel's lock on a file. It ends with its process and no sooner, so a dead run leaves nothing to clean up
// and a busy one is never robbed.
import { closeSync, constants, fstatSync, openSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf, quote } from "../model/errors.js";

interface Locks {
  tryLock(descriptor: number, offset: number, length: number, options: { shared: boolean }): boolean;
  unlock(descriptor: number, offset: number, length: number): void;
}

/** Readers share the lock. Only "create" makes a file that is missing. */
export type Access = "read" | "write" | "create";

/** Without O_NONBLOCK, opening a named pipe would wait for its writer. */
const FLAGS = {
  read: constants.O_RDONLY | constants.O_NONBLOCK,
  write: constants.O_RDWR,
  create: constants.O_RDWR | constants.O_CREAT,
};

/** Windows bars everyone else from reading the bytes that are locked, so there the lock is on a byte past any data. */
const [OFFSET, LENGTH] = process.platform === "win32" ? [2 ** 52, 1] : [0, 0];

const LONGEST_PAUSE_MILLISECONDS = 25;

let locks: Locks | undefined;

export function parseWait(wait: unknown = 30): number {
  if (typeof wait === "number" && wait >= 0) return wait;
  throw new InputError(`wait is ${quote(wait)}. It must be a number of seconds, 0 or more.`);
}

export function openRegular(path: string, access: Access): number {
  const descriptor = openSync(path, FLAGS[access]);
  if (fstatSync(descriptor).isFile()) return descriptor;
  closeSync(descriptor);
  throw new InputError(`${path} is not a regular file, so it cannot hold a schedule or a fleet.`);
}

/** The file stays locked until it is unlocked or closed. `onWait` is told once, if the wait outlasts `quiet` seconds. */
export async function openLocked(
  path: string,
  access: Access,
  seconds: number,
  onWait: () => void,
  quiet = 0,
): Promise<number> {
  // A system without the addon must not be left with an empty file.
  withLocks(path, () => {});
  const began = performance.now();
  for (let attempt = 1, isTold = false; ; attempt++) {
    const descriptor = openRegular(path, access);
    let isHeld = false;
    try {
      const shared = access === "read";
      const isLocked = withLocks(path, ({ tryLock }) => tryLock(descriptor, OFFSET, LENGTH, { shared }));
      // The last holder may have put a new file in this one's place.
      isHeld = isLocked && isAt(descriptor, path);
      if (isHeld) return descriptor;
    } finally {
      if (!isHeld) closeSync(descriptor);
    }
    const waited = (performance.now() - began) / 1000;
    if (waited >= seconds) {
      throw new LockError(`${path} is in use by another run. Try again when that one has ended.`);
    }
    if (!isTold && waited >= quiet) onWait();
    isTold = waited >= quiet;
    await sleep(Math.min(attempt, LONGEST_PAUSE_MILLISECONDS) * Math.random());
  }
}

export function unlock(descriptor: number, path: string): void {
  withLocks(path, (addon) => addon.unlock(descriptor, OFFSET, LENGTH));
}

/** Whether the path still leads to this open file. */
export function isAt(descriptor: number, path: string): boolean {
  const open = fstatSync(descriptor, { bigint: true });
  const named = statSync(path, { bigint: true, throwIfNoEntry: false });
  return open.dev === named?.dev && open.ino === named.ino;
}

/** The lock could not be had. Callers of `openStore` know it as an InputError. */
export class LockError extends InputError {}

function withLocks<T>(path: string, use: (addon: Locks) => T): T {
  try {
    locks ??= createRequire(import.meta.url)("fs-native-extensions") as Locks;
    return use(locks);
  } catch (error) {
    const why = messageOf(error).split("\n")[0];
    const message = locks
      ? `cannot lock ${path}: ${why}. Keep the state on a file system that has locks, such as a local disk.`
      : `cannot lock ${path}: the addon fs-native-extensions does not load here (${why}). It needs macOS, Windows, or Linux with glibc, which Alpine lacks.`;
    throw new LockError(message, { cause: error });
  }
}
