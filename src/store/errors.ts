import { getSystemErrorMap } from "node:util";

/** A store could not be reached, read or written. The call was not at fault, so it may be tried again. */
export class StoreError extends Error {
  override readonly name: string = "StoreError";
}

/** A system error in words, such as "no space left on device". */
export function systemWords(error: unknown): string | undefined {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException)?.errno ?? 0)?.[1];
}
