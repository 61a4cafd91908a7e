// Rules that a stored schedule and a stored fleet share: what a later run gives must agree with what is kept.
import { type Amount, formatAmount, parseAmount, type Unit } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { compare, fraction, times } from "../model/fraction.js";
import { parseTolerance } from "../model/options.js";

export interface KeepingOptions {
  /** Seconds to wait for another writer to finish. Default 30; may be 0 or Infinity. */
  readonly wait?: number | undefined;
  /** Told of a wait, of a torn end that was dropped, and of a fleet's `machines` being ignored. */
  readonly onNotice?: ((message: string) => void) | undefined;
  /** Carry on from what is stored, but in memory alone: nothing is created or changed. */
  readonly dryRun?: boolean | undefined;
}

export const KEEPING_OPTIONS = ["wait", "onNotice", "dryRun"];

type Kind = "schedule" | "fleet";
type Text = string | undefined;

export function exact(value: unknown, name: string): Text {
  return value === undefined ? undefined : formatAmount(parseAmount(value, name));
}

export function exactTolerance(value: Amount | undefined): Text {
  return value === undefined ? undefined : formatAmount(parseTolerance(value));
}

/** An option that is left out keeps its stored value. One that is given must have that value. */
export function checkSameOptions(
  kind: Kind,
  options: readonly [name: string, stored: Text, given: Text][],
): void {
  for (const [name, stored, given] of options) {
    if (given === undefined || given === stored) continue;
    const had = stored === undefined ? `no ${name}` : `${name} ${quote(stored)}`;
    // A unit may come from the file's format, so no flag can make it match.
    const advice =
      kind === "schedule" && name === "unit" && stored === undefined
        ? `If its sizes count ${given} too, give these as plain numbers, as --format csv prints them without --state. If not, plan all the jobs again in a new state file.`
        : `A ${kind} keeps its options: match them, or start a new one.`;
    throw new InputError(`the ${kind} has ${had}, but this run has ${name} ${quote(given)}. ${advice}`);
  }
}

const MISREAD_UNIT =
  "If an earlier tierfit misread the unit, as with millicores or a workbook's formats, start a new state from a listing of all the jobs.";

/** Sizes must count what the stored ones do. */
export function checkSameUnit(label: string, stored: Unit | undefined, given: Unit | undefined): void {
  if (given === stored) return;
  const clash = given ? `are in ${given}.` : `have no unit. If they do too, add --unit ${stored}.`;
  throw new InputError(
    `${label} counts ${stored ?? "plain numbers"}, but these sizes ${clash} ${MISREAD_UNIT}`,
  );
}

/** A job that is given again must be the one that is stored. */
export function checkSameJob(
  kind: Kind,
  known: { readonly id: string; readonly size: string; readonly grade: number },
  given: { readonly size: Amount; readonly grade: number },
  advice: string,
): void {
  const size = formatAmount(parseAmount(given.size, "size"));
  if (size === known.size && given.grade === known.grade) return;
  const clash =
    size === known.size ? `grade ${known.grade}, not ${given.grade}` : `size ${known.size}, not ${size}`;
  const why = wasDecimal(known.size, size)
    ? "It was read in powers of 1,000, and is now read in powers of 1,024. To go on as before, add --no-binary. To correct it"
    : "If it is a new job, give it a new id. If it is the same job, measured or read differently";
  throw new InputError(`job ${quote(known.id)} is in the ${kind} with ${clash}. ${why}, ${advice}.`);
}

function wasDecimal(stored: string, given: string): boolean {
  const [was, is] = [stored, given].map((size) => parseAmount(size, "size"));
  const isAt = (power: bigint): boolean =>
    compare(times(was, fraction(1024n ** power, 1000n ** power)), is) === 0;
  return stored !== given && [1n, 2n, 3n, 4n, 5n].some(isAt);
}

export function checkNotSummary(lastLine: string): void {
  if (JSON.parse(lastLine.trim()).type !== "summary") return;
  throw new InputError("its last line is a summary, which a state file never holds. Remove that line.");
}

/** An error about what is stored, with the state's name put in front. */
export function inState(error: unknown, name: string): unknown {
  if (!(error instanceof InputError)) return error;
  const message = `${name}${error.message.startsWith("line ") ? "" : ":"} ${error.message}`;
  return new InputError(message, { cause: error });
}
