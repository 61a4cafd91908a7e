// The option `group`: rows that must stay together become one job.

import { parseAmount, sumOf } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { StandingJob } from "../../model/fleet.js";
import { compare, type Fraction } from "../../model/fraction.js";
import { typed } from "../columns/names.js";
import { type Columns, meansNone, type Row } from "../columns/row.js";
import type { Reading } from "../reading.js";
import type { Maker } from "./intake.js";
import { detached } from "./jobs.js";

type Member = StandingJob & { readonly size: string; readonly line: number };

interface Group<Job> {
  /** Its amounts are settled at the end. */
  job: Job;
  readonly rows: Job[];
  /** A row with no value in the column, which goes by its own id. */
  readonly isLone: boolean;
}

/** `maker`, but rows that have a column for their group are merged, and come after the last row. */
export function grouping<Item extends object>(maker: Maker<Item>, reading: Reading): Maker<Item> {
  const groups = new Map<string, Group<Item & Member>>();
  /** The rows, if only the header of tierfit's own CSV says that they are in groups. */
  const unasked: Item[] = [];
  let isUsersOwn = false;
  const { linked } = reading.options;
  if (linked && !reading.wanted.group) throw new InputError("--linked describes groups. Add --group inode.");

  function add(row: Row): undefined {
    if (row.columns.at.event !== undefined) {
      throw new InputError("--group needs every job at once, so it cannot go with an event column.");
    }
    const parts = row.parts("group");
    const value = parts.includes("") ? "" : detached(parts.join("/"));
    const job = maker.make(row) as Item & Member;
    const id = value || job.id;
    const group = groups.get(id);
    if (!reading.wanted.group) {
      unasked.push(job);
      // tierfit never writes a group that is on two machines, so this column is the user's own.
      isUsersOwn ||= group !== undefined && group.job.machine !== job.machine;
      if (isUsersOwn) return;
    }
    if (!group) groups.set(id, { job: { ...job, id }, rows: [job], isLone: !value });
    else if (group.isLone || !value) {
      throw new InputError(`${quote(id)} is both a group and the id of a row without one. Rename either.`);
    } else {
      if (group.rows.length === 1 && parts.some(meansNone)) {
        reading.notice(
          `rows with ${quote(id)} are kept together. If it means no group, leave it empty.`,
          row.line,
        );
      }
      if (linked === undefined && /inode/i.test(reading.info.columns.group ?? "")) {
        reading.noticeOnce(
          "rows with one inode are each counted in full. To count hard links once, add --linked; otherwise --no-linked.",
          row.line,
        );
      }
      group.job = merged(group.job, job, row.columns);
      group.rows.push(job);
    }
  }

  return {
    make: (row) => (row.columns.joined.group.length > 0 ? add(row) : maker.make(row)),
    end() {
      const rest = maker.end?.() ?? [];
      if (reading.info.columns.group === undefined && !reading.wanted.group) return rest;
      if (isUsersOwn) {
        delete reading.info.columns.group;
        reading.notice(
          'column "group" is ignored, since a group is on several machines. To pass over it, add --ignore group.',
        );
        return unasked;
      }
      const all = [...groups].map(([id, { rows }]) => [id, linked ? countedOnce(rows) : rows] as const);
      reading.info.groups = new Map(all);
      return all.map(([id, rows]) => ({ ...(groups.get(id) as Group<Item & Member>).job, ...sumsOf(rows) }));
    },
  };
}

/** The largest link bears the bytes, so that the rows still add up to their group. */
function countedOnce<Job extends Member>(rows: readonly Job[]): Job[] {
  const sizeOf = ({ size }: Job): Fraction => parseAmount(size, "size");
  const largest = rows.reduce((most, row) => (compare(sizeOf(row), sizeOf(most)) > 0 ? row : most));
  return rows.map((row) => (row === largest ? row : { ...row, size: "0" }));
}

function sumsOf(rows: readonly Member[]): Pick<Member, "size" | "uses"> {
  const names = new Set(rows.flatMap(({ uses = {} }) => Object.keys(uses)));
  const sums = [...names].map((name) => [name, sumOf(rows.map(({ uses }) => uses?.[name] ?? 0))]);
  return {
    size: sumOf(rows.map(({ size }) => size)),
    ...(names.size > 0 && { uses: Object.fromEntries(sums) }),
  };
}

function merged<Job extends Member>(group: Job, row: Job, { names, at, dialect }: Columns): Job {
  const clash = (fault: string): Error => new InputError(`group ${quote(group.id)} ${fault}`);
  const machine = group.machine ?? row.machine;
  if (machine !== (row.machine ?? machine)) {
    const each =
      at.machine === undefined
        ? "leave out --group"
        : `add --group ${typed(names[at.machine])} for a group on each`;
    throw clash(`is on both ${quote(machine)} and ${quote(row.machine)}. Bring it together, or ${each}.`);
  }
  // tierfit's own CSV repeats a group's value on each of its rows.
  if (row.apart !== undefined && row.apart === group.apart && !dialect.isOwn) {
    throw clash(
      `has two copies of ${quote(row.apart)}, which must be apart. If they are parts of one, give that value on one row only.`,
    );
  }
  const [apart, spread] = (["apart", "spread"] as const).map((rule) => {
    const value = group[rule] ?? row[rule];
    if (value === (row[rule] ?? value)) return value;
    throw clash(
      `has both ${quote(value)} and ${quote(row[rule])} for --${rule}, but moves as one job, which can have only one.`,
    );
  });
  const [first, second = first] = [group.grade, row.grade].filter((grade) => grade !== undefined);
  if (first !== second && (typeof first === "string" || typeof second === "string")) {
    throw clash(`has the grades ${quote(first)} and ${quote(second)}. Rank them with --tiers.`);
  }
  return {
    ...group,
    ...(first !== undefined && { grade: first === second ? first : Math.min(Number(first), Number(second)) }),
    ...(machine !== undefined && { machine }),
    ...(row.pinned && { pinned: true }),
    ...(apart !== undefined && { apart }),
    ...(spread !== undefined && { spread }),
    ...(row.needs && { needs: [...new Set([...(group.needs ?? []), ...row.needs])] }),
  };
}
