// The option `group`: rows that must stay together become one job.

import { sumOf } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { StandingJob } from "../../model/fleet.js";
import { meansNone } from "../columns/row.js";
import type { Reading } from "../reading.js";
import type { Maker } from "./intake.js";
import { detached } from "./jobs.js";

type Member = StandingJob & { readonly size: string; readonly line: number };

interface Group<Job> {
  /** Its size is settled at the end. */
  job: Job;
  readonly rows: Job[];
  /** A row with no value in the column, which goes by its own id. */
  readonly isLone: boolean;
}

/** `maker`, or with the option `group` one that gives its jobs merged, after the last row. */
export function grouping<Item extends object>(maker: Maker<Item>, reading: Reading): Maker<Item> {
  if (reading.options.group === undefined) return maker;
  const groups = new Map<string, Group<Item & Member>>();
  return {
    make(row) {
      if (row.columns.at.event !== undefined) {
        throw new InputError("--group needs every job at once, so it cannot go with an event column.");
      }
      const value = detached(row.text("group"));
      const job = maker.make(row) as Item & Member;
      const id = value || job.id;
      const group = groups.get(id);
      if (!group) groups.set(id, { job: { ...job, id }, rows: [job], isLone: !value });
      else if (group.isLone || !value) {
        throw new InputError(`${quote(id)} is both a group and the id of a row without one. Rename either.`);
      } else {
        if (group.rows.length === 1 && meansNone(id)) {
          reading.notice(
            `rows with ${quote(id)} are kept together. If it means no group, leave it empty.`,
            row.line,
          );
        }
        group.job = merged(group.job, job);
        group.rows.push(job);
      }
      return undefined;
    },
    end() {
      reading.info.groups = new Map([...groups].map(([id, { rows }]) => [id, rows]));
      return [...groups.values()].map(({ job, rows }) => ({
        ...job,
        size: sumOf(rows.map(({ size }) => size)),
      }));
    },
  };
}

function merged<Job extends Member>(group: Job, row: Job): Job {
  const clash = (fault: string): Error => new InputError(`group ${quote(group.id)} ${fault}`);
  const machine = group.machine ?? row.machine;
  if (machine !== (row.machine ?? machine)) {
    throw clash(
      `is on both ${quote(machine)} and ${quote(row.machine)}. Bring it together, or leave out --group.`,
    );
  }
  const [first, second = first] = [group.grade, row.grade].filter((grade) => grade !== undefined);
  if (first !== second && (typeof first === "string" || typeof second === "string")) {
    throw clash(`has the grades ${quote(first)} and ${quote(second)}. Rank them with --tiers.`);
  }
  return {
    ...group,
    ...(first !== undefined && { grade: first === second ? first : Math.min(Number(first), Number(second)) }),
    ...(machine !== undefined && { machine }),
    ...(row.pinned && { pinned: true }),
  };
}
