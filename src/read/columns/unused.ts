// Columns that are not read, though their writer may well expect them to be.
import { quote } from "../../model/errors.js";
import type { Reading } from "../reading.js";
import type { Role } from "../vocabulary.js";
import { candidates } from "./names.js";
import { type Columns, type Row, spareOf } from "./row.js";

/** Enough to tell a yes/no column. */
const WATCHED_ROWS = 1000;
/** Words that little but a column of events holds. */
const EVENT = /^(adopt|remove|resize|drain|add.?machine)$/i;

export class Unused {
  #rows = 0;
  #columns: Columns | undefined;
  #spare: number[] = [];
  /** For each spare column so far: whether it has said yes, or undefined once it has said something else. */
  readonly #saidYes = new Map<string, boolean | undefined>();

  constructor(readonly reading: Reading) {
    if (reading.subject === "machines" || reading.subject === "timings") this.#rows = WATCHED_ROWS;
  }

  watch({ columns, cells }: Row): void {
    if (this.#rows >= WATCHED_ROWS || columns.dialect.isFixed) return;
    this.#rows++;
    if (columns !== this.#columns) this.#meet(columns);
    const { reading } = this;
    const mayHideEvents = reading.subject === "events" && columns.at.event === undefined;
    for (const at of this.#spare) {
      const name = columns.names[at];
      const text = typeof cells[at] === "object" && cells[at] ? "?" : String(cells[at] ?? "").trim();
      if (mayHideEvents && EVENT.test(text)) {
        reading.noticeOnce(
          `column ${quote(name)} is ignored, so every row is an arrival. If it holds events, rename it to event.`,
        );
      }
      const soFar = this.#saidYes.has(name) ? this.#saidYes.get(name) : false;
      const isYes = /^(yes|y|true)$/i.test(text);
      const isYesNo = soFar !== undefined && (isYes || /^(no|n|false|-|)$/i.test(text));
      this.#saidYes.set(name, isYesNo ? soFar || isYes : undefined);
    }
  }

  end(): void {
    const [name] = [...this.#saidYes].find(([, saidYes]) => saidYes) ?? [];
    if (name === undefined || this.reading.info.graded) return;
    this.reading.notice(
      `the yes/no column ${quote(name)} is not used. If it says which jobs are restricted, add --restrict ${/^\w+$/.test(name) ? name : quote(name)}.`,
    );
  }

  #meet(columns: Columns): void {
    const { reading } = this;
    const { names } = columns;
    this.#columns = columns;
    this.#spare = spareOf(columns);
    const tell = (role: Role, advice: string): void => {
      const found = candidates(names, role, reading).find((position) => this.#spare.includes(position));
      if (found !== undefined) reading.noticeOnce(`column ${quote(names[found])} is ignored. ${advice}`);
    };
    if (reading.subject !== "placement")
      tell("machine", "To start from where the jobs are, use tierfit rebalance.");
    tell("event", "To follow jobs that come and go, use tierfit plan --fleet.");
    if (reading.subject !== "jobs" && !reading.info.graded) {
      tell("tier", "If it is the last tier that each job may use, choose it with --grade.");
    }
  }
}
