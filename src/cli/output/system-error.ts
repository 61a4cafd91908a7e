import { InputError } from "../../model/errors.js";
import { systemWords } from "../../store/errors.js";

/** A system error as a clear line; any other error as it is. `action` is "read jobs.csv" or the like. */
export function explain(error: unknown, action: string): unknown {
  const words = systemWords(error);
  return words ? new InputError(`cannot ${action}: ${words}.`, { cause: error }) : error;
}
