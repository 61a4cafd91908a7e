// Rows that look like copies of one another, though no rule keeps them apart.
import { quote } from "../../model/errors.js";
import { stemOf, typed } from "../columns/names.js";
import { type Columns, meansNone, type Row } from "../columns/row.js";
import type { Reading } from "../reading.js";

/** A listing by machine has a job's copy only among the rows of the next machine. */
const WATCHED_ROWS = 100_000;
const REMEMBERED = 2_000;

/** A column that tells copies apart, one that says what they are copies of, and one that says what that is part of. */
const WHICH_COPY = /^(prirep|(is )?(replica|copy|primary|leader)( (id|name|type|num|number|index))?|role)$/;
const PIECE = /^(shard|partition|pg|tablet|chunk|block|path|volume)( ?(id|name|num|number))?$/;
const WHOLE = /^(index|topic|collection|table|database|keyspace|pool)( ?(id|name))?$/;
/** A column that names the set of copies outright. */
const SET = /^(replica ?(set|group)|anti ?affinity( group| rule)?|(copy|replica) of)( ?(id|name))?$/;

interface Key {
  readonly at: readonly number[];
  /** A column tells copies apart, so that sizes need not. */
  readonly isSure: boolean;
  /** The names alone suggest it, so one pair of rows is not enough. */
  readonly isGuess: boolean;
}

export class Copies {
  #rows = 0;
  readonly #keys = new WeakMap<Columns, Key>();
  readonly #first = new Map<
    string,
    { readonly id: string; readonly size: number; readonly machine: string }
  >();
  #repeats = 0;
  #alike = 0;
  #example: { text: string; line: number; isGuess: boolean } | undefined;

  constructor(readonly reading: Reading) {
    if (reading.wanted.apart) this.#rows = WATCHED_ROWS;
  }

  /** `below` is the job's path under its mount, where that gave its machine. */
  watch(row: Row, id: string, machine: string, below: string | undefined): void {
    const { columns, line } = row;
    if (this.#rows++ >= WATCHED_ROWS || columns.joined.apart.length > 0) return;
    if (!this.#keys.has(columns)) this.#keys.set(columns, keyOf(columns));
    const { at, isSure, isGuess } = below
      ? { at: columns.id, isSure: false, isGuess: false }
      : (this.#keys.get(columns) as Key);
    if (at.length === 0) return;
    const value = below ?? at.map((position) => String(row.cells[position] ?? "").trim()).join("/");
    if (meansNone(value)) return;
    const size = Number(row.amount);
    const first = this.#first.get(value);
    if (!first) {
      if (this.#first.size < REMEMBERED && value !== "") this.#first.set(value, { id, size, machine });
      return;
    }
    this.#repeats++;
    if (!isSure && (first.machine === machine || Math.abs(size - first.size) > first.size / 10)) return;
    this.#alike++;
    const flags = at.map((position) => `--apart ${typed(columns.names[position])}`).join(" ");
    const text = `${quote(first.id)} and ${quote(id)} look like copies, and may end on one machine. To keep such rows apart, add ${flags}. If they are no copies, add --no-apart.`;
    this.#example ??= { text, line, isGuess: isGuess && !isSure };
  }

  end(): void {
    const example = this.#example;
    if (!example || (example.isGuess && 3 * this.#alike < 2 * this.#repeats)) return;
    this.reading.notice(example.text, example.line);
  }
}

/** The columns whose values copies would share. */
function keyOf({ names, id, at, spare }: Columns): Key {
  const named = (pattern: RegExp, among: readonly number[]): number[] =>
    among.filter((position) => position >= 0 && pattern.test(stemOf(names[position])));
  const open = [...id, ...spare].filter((position) => position !== at.machine).sort((a, b) => a - b);
  const sets = named(SET, open);
  if (sets.length > 0) return { at: sets, isSure: true, isGuess: false };
  const marks = named(WHICH_COPY, open);
  const shared = id.filter((position) => position !== at.machine && !marks.includes(position));
  if (shared.length > 0 && shared.length < id.length)
    return { at: shared, isSure: marks.length > 0, isGuess: false };
  const pieces = named(PIECE, open);
  const isOwnId = id.length > 0 && id.every((position) => pieces.includes(position));
  const key = pieces.length === 0 || isOwnId ? [] : [...named(WHOLE, open), ...pieces];
  return { at: key, isSure: marks.length > 0, isGuess: true };
}
