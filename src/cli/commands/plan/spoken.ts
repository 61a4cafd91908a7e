// The table's answer to each line of a pipe.

import { printable } from "../../../model/errors.js";
import { someOf } from "../../../show/level-words.js";
import { shortId } from "../../../show/words.js";

/** A pipe is answered in words until that would be a flood. */
const MOST_ANSWERS = 100;

/** The line for a run's answer number `count`. Moves name their machines. */
export function spokenLine(
  count: number,
  subject: string,
  moves: readonly { readonly id: string; readonly to: string }[],
): string {
  if (count > MOST_ANSWERS && !process.stdin.isTTY) {
    return count === MOST_ANSWERS + 1 ? "… --format jsonl answers every line.\n" : "";
  }
  const moved = moves.map(({ id, to }) => `${shortId(id)} to ${to}`);
  return `${printable(moved.length > 0 ? `${subject}, moving ${someOf(moved, 10)}` : subject)}\n`;
}
