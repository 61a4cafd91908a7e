import { numbered, through } from "./history.js";
import type { Journal, Lines, Visit } from "./journal.js";

/** A journal that carries on from another as it was first read, and keeps what is written in memory. */
export function dryRunOf(journal: Journal): Journal {
  let stored: string[] | undefined;
  const added: string[] = [];

  function storedNumber(): number {
    const last = stored?.findLast(numbered);
    return (last && numbered(last)?.number) || 0;
  }

  /** Without what other writers have added since. */
  async function* past(read: (visit: Visit, last: number) => Lines): AsyncGenerator<string> {
    const last = storedNumber();
    if (last > 0) yield* through(await journal.visit("read", true, async (visit) => read(visit, last)), last);
    yield* added;
  }

  const inMemory: Omit<Visit, "isWhole" | "lines" | "locate"> = {
    after: (number) => past((visit) => visit.after(number)),
    fromCheckpoint: (number) => past((visit, last) => visit.fromCheckpoint(Math.min(number, last))),
    async append(events) {
      for (const event of events) added.push(event);
    },
    async create(start) {
      stored = [start];
    },
    async cut() {},
  };

  return {
    label: journal.label,
    close: () => journal.close(),
    async visit(_, continues, work) {
      let locate: Visit["locate"] = () => journal.label;
      stored ??= await journal.visit("read", false, async (visit) => {
        locate = (line) => visit.locate(line);
        return [...visit.lines];
      });
      return work({
        ...inMemory,
        isWhole: !continues,
        lines: continues ? [] : [...stored, ...added],
        locate,
      });
    },
  };
}
