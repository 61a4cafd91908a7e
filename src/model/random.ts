/** Numbers from 0 up to 1, the same on every run, so that a search's answer follows from its input alone. */
export function seededRandom(): () => number {
  let seed = 1;
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return (seed >>> 0) / 2 ** 32;
  };
}
