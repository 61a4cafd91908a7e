import type { Fleet } from "../../fleet/fleet.js";
import type { CheckpointRecord } from "../../fleet/log.js";
import { restoreFleet } from "../../fleet/restore.js";
import { InputError } from "../../model/errors.js";
import { numbered } from "./history.js";
import { CHECKPOINT, linesOfRecords, type News, type Visit } from "./journal.js";
import type { Keys } from "./keys.js";

/** A checkpoint is due after this many events and moves, or a third as many as it has lines, if that is more. */
const LEAST_INTERVAL = 1000;

/** How much there is to replay, from the very beginning. */
const effortOf = ({ number, moveCount }: Fleet | CheckpointRecord): number => number + moveCount;

/** One process's copy of a stored fleet. */
export class Replica {
  readonly fleet: Fleet;
  /** Read only once an event has a key, so that opening does not pay for them. */
  keys: Keys | undefined;
  #effortAtCheckpoint = 0;
  /** The number of the log's last event. */
  #logged: number;

  /** From whole news, unless there is no fleet. */
  static from(news: News): Replica | undefined {
    const lines = news.lines[Symbol.iterator]();
    const first = lines.next();
    if (first.done) return undefined;
    try {
      return new Replica(first.value, { [Symbol.iterator]: () => lines });
    } catch (error) {
      throw located(error, news);
    }
  }

  private constructor(start: string, rest: Iterable<string>) {
    let checkpoint: string | undefined;
    function* lines(): Generator<string> {
      yield start;
      for (const line of rest) {
        if (line.startsWith(CHECKPOINT)) checkpoint = line;
        yield line;
      }
    }
    this.fleet = restoreFleet(lines());
    this.#logged = this.fleet.number;
    if (checkpoint) this.#effortAtCheckpoint = effortOf(JSON.parse(checkpoint.trim()));
  }

  /** If so, the fleet has decided something that is not in the log, and the copy is not fit for use. */
  get isAhead(): boolean {
    return this.fleet.number !== this.#logged;
  }

  /** Replays what other writers have decided. After an error the copy is not fit for use. */
  catchUp(news: News): void {
    let at = 0;
    try {
      for (const line of news.lines) {
        at++;
        const record = numbered(line);
        if (record?.type === "checkpoint") this.#effortAtCheckpoint = effortOf(record);
        else if (record) {
          this.fleet.replay(record);
          this.#logged++;
          this.keys?.note(record, line);
        }
      }
    } catch (error) {
      throw located(error, news, at);
    }
  }

  /** Stores the events that the fleet has just decided, with a checkpoint if one is due or asked for. */
  async save(visit: Visit, events: readonly string[], wantsCheckpoint: boolean): Promise<void> {
    const { fleet } = this;
    if (fleet.number !== this.#logged + events.length) {
      throw new InputError("the fleet was changed other than through its store, so nothing was stored.");
    }
    const behind = effortOf(fleet) - this.#effortAtCheckpoint;
    const interval = Math.max(LEAST_INTERVAL, (fleet.count + fleet.state.ledger.machines.size) / 3);
    if (wantsCheckpoint ? behind > 0 : behind >= interval) {
      await visit.append(events, linesOfRecords(fleet.checkpoint()));
      this.#effortAtCheckpoint = effortOf(fleet);
    } else if (events.length > 0) await visit.append(events);
    this.#logged = fleet.number;
  }
}

/** Damage in the news, with its place in the whole log. `restoreFleet` counts only the lines that it is given. */
function located(error: unknown, news: News, line?: number): unknown {
  if (!(error instanceof InputError)) return error;
  const [, at = line ?? 1, fault] = /^(?:line (\d+): )?(.*)/s.exec(error.message) as RegExpExecArray;
  return new InputError(`${news.locate(Number(at))}: ${fault}`, { cause: error });
}
