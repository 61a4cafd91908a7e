/**
 * Turns exact amounts into numbers to steer a search by, in a unit that keeps `largest` below 2^300. One size of
 * 1e-310 makes the exact unit so fine that the other amounts, or their products, would otherwise overflow.
 */
export function rounderFor(largest: bigint): (amount: bigint) => number {
  const shift = largest.toString(2).length - 300;
  if (shift <= 0) return Number;
  return (amount) => {
    const near = Number(amount);
    return near < Infinity ? near * 2 ** -shift : Number(amount >> BigInt(shift));
  };
}
