// A disk also holds what no job lists. Where the machines say what is free, that decides how much each can take.
import { formatAmount, parseAmount, sumOf } from "../../model/amount.js";
import { quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { compare, type Fraction, fraction, minus, plus, times } from "../../model/fraction.js";
import { mInColumn, typed } from "../columns/names.js";
import type { AmountColumn, Row } from "../columns/row.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Reading } from "../reading.js";

/** File systems keep about 5% for themselves, so only a larger loss is a surprise. */
const NEARLY_ALL = fraction(9n, 10n);
const NOTHING = fraction(0n);
const PERCENT = /%|percent|pct/i;
/** Names that may well tell how full a machine is, but not surely enough to be read unasked. */
const HINTS = [
  ["free", /free|avail|remaining|headroom|unused|left/i],
  ["used", /used|usage|\buse\b|alloc(ated|\b)|occupied|utili[sz]|full/i],
] as const;
const OTHER_ROOM = /inode|^%?i(use|free)|zone/i;

export class Rooms {
  #listed: Map<string, (string | number | bigint)[]> | undefined;
  #message: string | undefined;
  #isSurprise = false;

  constructor(readonly reading: Reading) {}

  /** With a capacity of what is free plus its listed jobs, if its row tells. */
  fit(machine: FleetMachine, row: Row): FleetMachine {
    const { amounts, names, dialect } = row.columns;
    const { placement } = this.reading.options;
    const total = machine.capacity === undefined ? undefined : parseAmount(machine.capacity, "capacity");
    const role = (["free", "used"] as const).find((role) => this.#isAmount(row, role, amounts[role]));
    if (!role && placement && (total || machine.weight)) this.#offer(row, total !== undefined);
    if (!role || (role === "used" && !total)) return machine;
    const column = amounts[role] as AmountColumn;
    if (!placement) {
      const message = `column ${quote(names[column.at])} is ignored, since nothing says which jobs stand on the machines.`;
      this.reading.noticeOnce(`${message} Give their placement too.`);
      return machine;
    }
    const cell = row.textAt(column.at);
    const isShare = cell.endsWith("%") || PERCENT.test(names[column.at]);
    if (isShare && !total) return machine;
    const stated = isShare
      ? times(total as Fraction, shareOf(cell, role))
      : parseAmount(row.amountAt(column), role);
    if (dialect.roles?.free && /\d[KMGTP]i?$/.test(cell)) this.reading.info.rounded = true;
    const left = role === "free" ? stated : minus(total as Fraction, stated);
    const sum = plus(left.numerator < 0n ? NOTHING : left, parseAmount(this.#loadOf(machine.name), "size"));
    const room = total && compare(sum, total) > 0 ? total : sum;
    if (total && compare(room, total) === 0) return machine;
    this.reading.info.columns.free = names[column.at];
    const name = typed(names[column.at]);
    const free =
      role === "free"
        ? `what is free (${quote(names[column.at])})`
        : `what is not ${quote(names[column.at])}`;
    this.#message ??= `each machine's capacity is ${free} plus its listed jobs, since it holds other things too. To confirm, add --fleet-column ${role}=${name}.`;
    this.#isSurprise ||=
      !this.reading.wanted[role] && total !== undefined && compare(room, times(total, NEARLY_ALL)) < 0;
    // A capacity cannot be 0, and no job is as small as this.
    return { ...machine, capacity: room.numerator === 0n ? "0.000001" : formatAmount(room) };
  }

  end(): void {
    if (this.#message === undefined) return;
    if (this.#isSurprise) this.reading.notice(this.#message);
    else this.reading.remark(this.#message.replace(/ To confirm.*/, ""));
  }

  /** Warns of a column that seems to tell how full the machine is. One about CPU says nothing of disks. */
  #offer(row: Row, hasTotal: boolean): void {
    const { names, spare, size } = row.columns;
    const kind = mInColumn(this.reading.options.placement?.columns.size ?? "");
    for (const [role, hint] of hasTotal ? HINTS : HINTS.slice(0, 1)) {
      const at = spare.find(
        (at) =>
          hint.test(names[at].replaceAll("_", " ")) &&
          !OTHER_ROOM.test(names[at]) &&
          (mInColumn(names[at]) ?? kind) === kind &&
          isNumber(String(row.cells[at])),
      );
      if (at === undefined) continue;
      const name = typed(names[at]);
      // A machine has a weight or a capacity, never both.
      const flags = `--fleet-column ${role}=${name}${hasTotal ? "" : ` --ignore ${typed(names[size])}`}`;
      this.reading.noticeOnce(
        `column ${quote(names[at])} is ignored, so a machine may be sent more than it has free. If it says how much is ${role}, add ${flags}. If not, add --ignore ${name}.`,
      );
      return;
    }
  }

  /** A column called "available" may as well say yes or no, or 1 or 0. */
  #isAmount(row: Row, role: "free" | "used", column: AmountColumn | undefined): boolean {
    if (!column) return false;
    const cell = row.textAt(column.at);
    const { dialect, names } = row.columns;
    if (this.reading.wanted[role] || dialect.roles?.[role]) return cell !== "";
    return (
      isNumber(cell) &&
      !(
        /^[01]$/.test(cell) &&
        /^(available|used)$/i.test(names[column.at]) &&
        !row.columns.amounts[role === "free" ? "used" : "free"]
      )
    );
  }

  #loadOf(name: string): string {
    if (!this.#listed) {
      this.#listed = new Map();
      for (const { machine = "", size } of this.reading.options.placement?.jobs ?? []) {
        if (!this.#listed.get(machine)?.push(size)) this.#listed.set(machine, [size]);
      }
    }
    return sumOf(this.#listed.get(name) ?? []);
  }
}

function isNumber(cell: string): boolean {
  return looksLikeSize(cell.replace(/%$/, ""));
}

function shareOf(percent: string, what: string): Fraction {
  return times(parseAmount(percent.replace(/\s*%$/, "").replace(",", "."), what), fraction(1n, 100n));
}
