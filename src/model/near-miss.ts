/** Words in their own right that are one letter from a name of ours. */
const OTHER_WORDS = new Set("user users used timer grace grape side site".split(" "));

/** A name without its letter case and separators: "Max_Moves" is "maxmoves". */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, "");

/**
 * Whether a word looks like an attempt at a name: the same but for case and separators, or with one letter added,
 * dropped, changed or swapped with the next. People get a first letter right, and a very short name has too many
 * neighbours to tell.
 */
export function isNearMiss(word: string, name: string): boolean {
  const [typed, meant] = [plainName(word), plainName(name)];
  if (typed === meant) return true;
  if (meant.length < 4 || typed[0] !== meant[0] || OTHER_WORDS.has(typed)) return false;
  let at = 0;
  while (typed[at] === meant[at]) at++;
  const restIsSame = (a: number, b: number): boolean => typed.slice(at + a) === meant.slice(at + b);
  const isSwap = typed[at] === meant[at + 1] && typed[at + 1] === meant[at] && restIsSame(2, 2);
  return isSwap || restIsSame(1, 0) || restIsSame(0, 1) || restIsSame(1, 1);
}
