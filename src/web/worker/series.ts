export interface Point {
  readonly step: number;
  readonly value: number;
}

/** More points than a chart has pixels would only slow it. */
const SPANS = 500;

/** A value for each step, as few points. Each span keeps its ends and extremes, so that no spike is lost. */
export function thinned<Value>(values: readonly Value[], toNumber: (value: Value) => number): Point[] {
  const span = Math.ceil(values.length / SPANS);
  const steps = new Set<number>();
  for (let first = 0; first < values.length; first += span) {
    const last = Math.min(first + span, values.length) - 1;
    let [lowest, highest] = [first, first];
    for (let step = first; step <= last; step++) {
      if (values[step] < values[lowest]) lowest = step;
      if (values[step] > values[highest]) highest = step;
    }
    steps.add(first).add(Math.min(lowest, highest)).add(Math.max(lowest, highest)).add(last);
  }
  return [...steps].map((step) => ({ step, value: toNumber(values[step]) }));
}

/** The nearest step in this direction that moved a job. Step n follows the first n records. */
export function nextMove(
  records: readonly { readonly moves: readonly unknown[] }[],
  step: number,
  direction: 1 | -1,
): number | undefined {
  for (let at = step + direction; at >= 1 && at <= records.length; at += direction) {
    if (records[at - 1].moves.length > 0) return at;
  }
  return undefined;
}
