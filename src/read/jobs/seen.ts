import { Ids } from "../../model/ids.js";

/** The ids so far, and the line of each. */
export class Seen {
  count = 0;
  /** Ids that only rise, as numbered jobs do, cannot repeat: they need no table until one falls. */
  #rising: string[] | undefined = [];
  readonly #ids = new Ids();
  /** Pairs of a job's position and its line, kept only where the line is not the next after the last job's. */
  readonly #jumps: number[] = [];
  #line = -1;

  /** Undefined if the id is new. */
  lineOf(id: string): number | undefined {
    if (this.#rising) {
      const last = this.count > 0 ? this.#rising[this.count - 1] : "";
      if (id.length > last.length || (id.length === last.length && id > last)) return undefined;
      for (const earlier of this.#rising) this.#ids.add(earlier);
      this.#rising = undefined;
    }
    const position = this.#ids.indexOf(id);
    return position < 0 ? undefined : this.#lineAt(position);
  }

  /** `lineOf` must just have found the id new. */
  add(id: string, line: number): void {
    if (this.#rising) this.#rising.push(id);
    else this.#ids.add(id);
    if (line !== this.#line + 1) this.#jumps.push(this.count, line);
    this.#line = line;
    this.count++;
  }

  #lineAt(position: number): number {
    const jumps = this.#jumps;
    let low = 0;
    for (let high = jumps.length / 2; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (jumps[2 * middle] <= position) low = middle;
      else high = middle;
    }
    return jumps[2 * low + 1] + position - jumps[2 * low];
  }
}
