// A du listing: a size, a tab and a path on each line.
import { quote } from "../../model/errors.js";
import type { Intake } from "../jobs/intake.js";
import { type Rows, Table } from "./table.js";

export function duRows(intake: Intake): Rows {
  const { reading } = intake;
  reading.info.format = "du";
  // The total of `du -c` is rounded, and counts nothing twice, so it need not equal the sum.
  const table = new Table(intake, ["size", "path"], undefined, { total: "always" });
  let nesting: Nesting | undefined = new Nesting();
  return {
    row([size, ...rest], line) {
      const path = rest.join("\t");
      const folder = nesting?.add(path.trim());
      if (folder !== undefined) {
        nesting = undefined;
        const message = `folder ${quote(folder)} is listed as well as what it holds, so that is counted twice.`;
        reading.notice(`${message} List with du -s * or du -S instead.`, line);
      }
      table.row(rest.length > 0 ? [size, path] : [size], line);
    },
  };
}

/** A listing that nests shows it long before this many paths. */
const REMEMBERED = 1_000_000;

/** Finds a path that lies inside another, in whichever order they come. */
class Nesting {
  readonly #paths = new Set<string>();
  readonly #folders = new Set<string>();

  /** Returns the outer path of such a pair, once there is one. */
  add(listed: string): string | undefined {
    const path = listed.replace(/\/$/, "");
    if (listed === "" || this.#paths.size + this.#folders.size > REMEMBERED) return undefined;
    if (this.#folders.has(path)) return listed;
    for (let end = path.indexOf("/"); end >= 0 && end < 4096; end = path.indexOf("/", end + 1)) {
      const folder = path.slice(0, end);
      if (this.#paths.has(folder)) return folder || "/";
      this.#folders.add(folder);
    }
    this.#paths.add(path);
    return undefined;
  }
}
