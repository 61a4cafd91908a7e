/** A store could not be reached, read or written. The call was not at fault, so it may be tried again. */
export class StoreError extends Error {
  override readonly name: string = "StoreError";
}
