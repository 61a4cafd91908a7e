// What makes a row a job, for the pair and the fleet alike: a size, a grade, and an id of its own.
import { InputError, quote } from "../../model/errors.js";
import type { Chooser } from "../columns/chooser.js";
import { typed } from "../columns/names.js";
import type { Row } from "../columns/row.js";
import type { FileJob } from "../reading.js";
import type { Maker } from "./intake.js";
import { Seen } from "./seen.js";

export class Jobs {
  #seen: Seen | undefined = new Seen();
  readonly #repeats = new Map<string, number>();

  /** From here on an id may come again, so none is remembered. */
  forget(): void {
    this.#seen = undefined;
  }

  /** A job without an id is named by its position. `machine` is where it stands, if that is known. */
  make<Grade>(
    row: Row,
    gradeOf: (cell: string, line: number) => Grade,
    machine = "",
  ): { id: string; size: string; grade: Grade; line: number } {
    const { columns, line } = row;
    const size = row.size();
    const given = requireId(row.id() ?? String(row.position));
    const id = columns.isIdShared ? this.#copyId(given, machine) : given;
    // Rows that are grouped by their ids are meant to repeat them.
    const { group } = columns.joined;
    const isGroupId = group.length > 0 && group.join() === columns.id.join();
    const seen = isGroupId ? undefined : this.#seen;
    const earlier = seen?.lineOf(id);
    if (earlier !== undefined) {
      const flags = columns.id.map((at) => `--apart ${typed(columns.names[at])}`).join(" ");
      const copies = machine === "" ? "" : ` If they are copies, give ${flags} and no --id.`;
      throw new InputError(
        `id ${quote(id)} is already on line ${earlier}. Rename one, or choose another column with --id, which may be repeated.${copies}`,
      );
    }
    const grade = gradeOf(row.textAt(columns.grade), line);
    seen?.add(id, line);
    return { id, size, grade, line };
  }

  /** "orders/3@db-1". Copies that are on one machine, or on none, are numbered too. */
  #copyId(original: string, machine: string): string {
    const id = machine === "" ? original : `${original}@${machine}`;
    if (this.#seen?.lineOf(id) === undefined) return id;
    const count = (this.#repeats.get(id) ?? 1) + 1;
    this.#repeats.set(id, count);
    return `${id}#${count}`;
  }
}

export function pairJobs({ grades }: Chooser): Maker<FileJob> {
  const jobs = new Jobs();
  const gradeOf = grades.read.bind(grades);
  return { make: (row) => jobs.make(row, gradeOf) };
}

export function requireId(id: string | undefined): string {
  if (!id) throw new InputError("id is missing.");
  return detached(id);
}

/** V8 keeps a substring of 13 characters or more as a view, which would hold its whole chunk in memory. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
