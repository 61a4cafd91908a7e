import type { AnyEventRecord } from "../../fleet/log.js";
import { numbered } from "./history.js";
import type { Past } from "./journal.js";

/** A key is remembered until this many more events have been stored. */
const KEY_WINDOW = 100_000;

/** The recent decisions that have a key. They are kept as lines, which a caller cannot change. */
export class Keys {
  /** Oldest first. */
  readonly #decisions = new Map<string, { readonly number: number; readonly line: string }>();

  /** The keys in force after an event. */
  static async at(number: number, past: Past): Promise<Keys> {
    const keys = new Keys();
    for await (const line of past.after(Math.max(0, number - KEY_WINDOW))) {
      const record = line.includes('"key"') ? numbered(line) : undefined;
      if (record?.type === "checkpoint") for (const kept of record.keyed ?? []) keys.note(kept);
      else if (record) keys.note(record, line);
    }
    return keys;
  }

  note(record: AnyEventRecord, line?: string): void {
    const { key, number } = record;
    if (key === undefined) return;
    this.#decisions.delete(key);
    this.#decisions.set(key, { number, line: line ?? JSON.stringify(record) });
    // Forgetting many at a time keeps the cost for each event constant.
    if (this.#decisions.size < 1.25 * KEY_WINDOW) return;
    for (const [old, decision] of this.#decisions) {
      if (decision.number > number - KEY_WINDOW) break;
      this.#decisions.delete(old);
    }
  }

  /** `now` is the number of the last event. */
  recall(key: string, now: number): AnyEventRecord | undefined {
    const decision = this.#decisions.get(key);
    return decision && decision.number > now - KEY_WINDOW ? JSON.parse(decision.line) : undefined;
  }

  /** The decisions up to a number whose keys are still in force. */
  upTo(number: number, now: number): AnyEventRecord[] {
    return [...this.#decisions.keys()]
      .flatMap((key) => this.recall(key, now) ?? [])
      .filter((record) => record.number <= number);
  }
}
