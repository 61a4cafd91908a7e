// What every format hands on: cells, and which of them has which role.
import { InputError, quote } from "../../model/errors.js";
import type { Role } from "../vocabulary.js";
import type { Measure } from "./quantity.js";
import type { Sizes } from "./sizes.js";

/** What a format knows about its rows that the names of its columns do not say. */
export interface Dialect {
  /** The columns to use unless the options name others. */
  readonly id?: string | undefined;
  readonly size?: string | undefined;
  readonly roles?: { readonly [role in Role]?: string | undefined };
  /** tierfit wrote it, so its columns mean what they did then. */
  readonly isOwn?: boolean | undefined;
  /** Its kB, MB and GB are powers of 1,024. */
  readonly isBinary?: boolean | undefined;
  /** Whether a row is to be left out. It throws if the listing cannot be read with such a row. */
  readonly omits?: ((row: Row) => boolean) | undefined;
  /** A warning about the whole listing, if this row gives cause for it. */
  readonly doubt?: ((row: Row) => string | undefined) | undefined;
  /** Another way to go on, for when its columns are not enough. */
  readonly advice?: string | undefined;
  /** What a plain number counts: in whichever column is the size, or by column. */
  readonly measure?: Measure | undefined;
  readonly measures?: ReadonlyMap<string, Measure | undefined> | undefined;
  /** A tool chose the columns, not the user, so an unused one is not worth a notice. */
  readonly isFixed?: boolean | undefined;
  /** Whether "1.234" is surely a decimal, as in JSON, or may well be thousands, as among semicolons. */
  readonly points?: "sure" | "doubtful" | undefined;
  /** When a last row named Total is left out. By default, when it equals the sum of the others. */
  readonly total?: "always" | "never" | undefined;
}

/** The roles whose value may take several columns. */
export const JOINED = ["group", "apart", "spread", "needs"] as const;
export type Joined = (typeof JOINED)[number];

export interface AmountColumn {
  readonly at: number;
  readonly sizes: Sizes;
}

export interface ResourceColumn extends AmountColumn {
  readonly name: string;
  /** Undefined if it is a job's `uses` and a machine's `has` alike. */
  readonly field: "uses" | "has" | undefined;
  /** Some job or option needs it. */
  readonly isAsked: boolean;
}

/** Positions among `names`. A size or grade that is not there is at -1. */
export interface Columns {
  readonly names: readonly string[];
  readonly dialect: Dialect;
  /** Empty when jobs are named by position. */
  readonly id: readonly number[];
  readonly size: number;
  readonly grade: number;
  readonly at: { readonly [role in Role]?: number };
  readonly sizes: Sizes;
  /** Empty where there is no such column. */
  readonly joined: { readonly [role in Joined]: readonly number[] };
  readonly resources: readonly ResourceColumn[];
  /** A machine's further amounts. */
  readonly amounts: { readonly [role in Role]?: AmountColumn };
  /** The id only says what a job is a copy of, so its machine must complete it. */
  readonly isIdShared: boolean;
  /** Each job counts as 1. */
  readonly isByCount: boolean;
  /** The positions that have no role, and are not to be ignored. */
  readonly spare: readonly number[];
}

/** Whether a cell is what some export writes for an empty one. */
export function meansNone(cell: string): boolean {
  return /^(-+|\?|\\N|#?n\/a|[<(]?(null|nil|none|nan|unassigned)[>)]?)$/i.test(cell);
}

/** A cell that a format could not read. It is an error only in a column that is used. */
export class Unreadable {
  constructor(readonly fault: string) {}
}

export class Row {
  /** Its place among the rows, from 1. */
  position = 0;
  /** Its size, once that has been read. */
  amount: string | undefined;

  /** A table's cells are text, and a record's any JSON value. */
  constructor(
    readonly columns: Columns,
    readonly cells: readonly unknown[],
    readonly line: number,
  ) {}

  /** Empty if it is missing, and undefined if jobs have none. */
  id(): string | undefined {
    const { id } = this.columns;
    if (id.length <= 1) return id.length === 0 ? undefined : this.#idAt(id[0]);
    const parts = id.map((at) => this.#idAt(at));
    return parts.some(Boolean) ? parts.join("/") : "";
  }

  /** Where a row would say that it is the total. */
  label(): string {
    const { id } = this.columns;
    const cell = (id.length > 0 && this.cells[id[0]]) || this.cells[0];
    return typeof cell === "string" ? cell : "";
  }

  size(): string {
    const { isByCount, sizes, size } = this.columns;
    this.amount ??= isByCount ? "1" : sizes.read(this.textAt(size), this.line);
    return this.amount;
  }

  /** Undefined if the cell is empty. */
  amountAt(column: AmountColumn | undefined): string | undefined {
    const cell = this.textAt(column?.at ?? -1);
    return cell === "" ? undefined : column?.sizes.read(cell, this.line);
  }

  /** The cells of a role that may take several columns. */
  parts(role: Joined): string[] {
    return this.columns.joined[role].map((at) => this.textAt(at));
  }

  /** Empty if there is no such column. */
  text(role: Role): string {
    return this.textAt(this.columns.at[role] ?? -1);
  }

  textAt(at: number): string {
    const cell = at < 0 ? "" : this.cells[at];
    if (typeof cell === "string") return cell.trim();
    if (cell instanceof Unreadable)
      throw new InputError(`column ${quote(this.columns.names[at])} ${cell.fault}`);
    if (cell === undefined || cell === null) return "";
    // A list of tags becomes text too, so that a rule can match in it.
    return typeof cell === "object" ? JSON.stringify(cell) : String(cell);
  }

  #idAt(at: number): string {
    const cell = this.cells[at];
    if (typeof cell === "string") return cell;
    if (typeof cell !== "object" || cell === null || cell instanceof Unreadable) return this.textAt(at);
    throw new InputError(`id is ${quote(cell)}. It must be text or a number.`);
  }
}
