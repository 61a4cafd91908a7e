// Levels the preferred leaders. A partition may be led by any of its replicas, so this is a matching: leadership is
// passed along chains from the busiest broker, until no chain reaches a broker with two fewer. That is optimal.

export interface Choice {
  /** The brokers that may lead, and the one of them that does. */
  readonly among: readonly number[];
  leader: number;
}

interface Step {
  readonly from: number;
  readonly choice: Choice;
}

/** Changes `leader` in place. */
export function levelLeaders(choices: readonly Choice[]): void {
  const led = new Map<number, Set<Choice>>();
  for (const { among } of choices)
    for (const broker of among) if (!led.has(broker)) led.set(broker, new Set());
  const ledBy = (broker: number) => led.get(broker) as Set<Choice>;
  for (const choice of choices) ledBy(choice.leader).add(choice);
  const open = new Set(led.keys());

  /** The nearest broker that leads two fewer, and how each broker on the way was reached. */
  function search(top: number): [end: number | undefined, steps: Map<number, Step | undefined>] {
    const steps = new Map<number, Step | undefined>([[top, undefined]]);
    let end: number | undefined;
    let fewest = ledBy(top).size - 1;
    for (const from of steps.keys()) {
      for (const choice of ledBy(from)) {
        for (const broker of choice.among) {
          if (steps.has(broker) || !open.has(broker)) continue;
          steps.set(broker, { from, choice });
          if (ledBy(broker).size < fewest) [end, fewest] = [broker, ledBy(broker).size];
        }
        if (steps.size === open.size) return [end, steps];
      }
      if (end !== undefined) break;
    }
    return [end, steps];
  }

  while (open.size > 0) {
    const [end, steps] = search([...open].reduce((a, b) => (ledBy(b).size > ledBy(a).size ? b : a)));
    // No chain leads out of these brokers, so none through them will ever help.
    if (end === undefined) for (const broker of steps.keys()) open.delete(broker);
    for (let to = end, step = steps.get(to ?? -1); step; to = step.from, step = steps.get(to)) {
      ledBy(step.from).delete(step.choice);
      step.choice.leader = to as number;
      ledBy(step.choice.leader).add(step.choice);
    }
  }
}
