// A pair's schedule as it stands, in each output format.
import { formatAmount, parseSum } from "../../model/amount.js";
import { counted } from "../../model/count.js";
import { compare, fraction, times } from "../../model/fraction.js";
import type { Placement, Scheduler } from "../../pair/scheduler.js";
import type { Groups } from "../../read/reading.js";
import { showShare } from "../../show/level-words.js";
import { everyRow, placementCsv } from "../../show/placement-csv.js";
import { nearest, percent, shortId, showAmount, showExactly, showRatio } from "../../show/words.js";
import { bars } from "./bars.js";
import { writeCsv } from "./csv.js";
import { MOST_ROWS, placementList } from "./lists.js";
import { print, table, warn, writeAll } from "./terminal.js";

/** What a run has to add to the schedule's own account. */
export interface Extras {
  /** Sentences for the table, under the size moved. */
  readonly aboutMoves?: readonly string[];
  readonly facts?: readonly string[][];
  /** Lines for the table, above the jobs. */
  readonly lines?: readonly string[];
  /** The jobs that the table lists, if not the schedule's first, and how many there are in all. */
  readonly listed?: { readonly ids: readonly string[]; readonly count: number };
  readonly json?: object;
  readonly groups?: Groups | undefined;
}

export function showSchedule(
  scheduler: Scheduler,
  format: "table" | "csv" | "json",
  extras: Extras = {},
): Promise<void> {
  const { machines } = scheduler.start;
  if (format === "csv") return writeCsv(placementCsv(scheduler.placements(), machines, extras.groups));
  return format === "json"
    ? writeAll(scheduleJson(scheduler, extras))
    : print(scheduleTable(scheduler, extras));
}

/** The guarantee allows a load above the capacity, which someone with a real disk must not overlook. */
export function warnOfOverload(scheduler: Scheduler): void {
  const { capacity, machines, unit } = scheduler.start;
  if (capacity === undefined) return;
  const limit = parseSum(capacity, "capacity");
  const loads = scheduler.exact.loads.flatMap((load, at) => {
    if (compare(parseSum(load, "load"), limit) <= 0) return [];
    const looksEqual = showAmount(load, unit) === showAmount(capacity, unit);
    return `machine ${at + 1} (${machines[at]}) holds ${(looksEqual ? showExactly : showAmount)(load, unit)}`;
  });
  if (loads.length === 0) return;
  const oversized = scheduler.countOversized();
  const jobs = oversized > 1 ? ` ${counted(oversized, "job")} are each larger than that.` : "";
  warn(
    `${loads.join(" and ")}, above the capacity of ${showAmount(capacity, unit)}.${jobs} ` +
      "For two machines a capacity is a promise, not a limit. For a hard limit, use --fleet capable=1,ordinary=1.",
  );
}

/** A piece at a time, since millions of placements are longer than the longest string. */
function* scheduleJson(scheduler: Scheduler, { json, groups }: Extras): Generator<string> {
  const { type, version, ...options } = scheduler.start;
  const { type: _, ...summary } = scheduler.summary();
  const head = { ...options, ...summary, lowerBound: scheduler.exact.lowerBound, ...json };
  yield `${JSON.stringify(head).slice(0, -1)},"placements":[`;
  let comma = "";
  for (const placement of everyRow(scheduler.placements(), groups)) {
    yield comma + JSON.stringify(placement);
    comma = ",";
  }
  yield "]}\n";
}

function scheduleTable(scheduler: Scheduler, extras: Extras): string[] {
  const { aboutMoves = [], facts = [], lines = [], listed } = extras;
  const { start } = scheduler;
  const shown = listed?.ids.map((id) => scheduler.placementOf(id) as Placement) ?? firstOf(scheduler);
  const rows = [
    ...results(scheduler),
    ...aboutMoves.map((sentence) => ["", sentence]),
    ["Policy", policyInWords(scheduler)],
    ...facts,
  ];
  return [
    ...bars(scheduler.exact.loads, start, start.capacity),
    "",
    ...table(rows, "ll"),
    ...lines,
    ...placementList(shown, listed?.count ?? scheduler.count, start),
  ];
}

function firstOf(scheduler: Scheduler): Placement[] {
  const shown: Placement[] = [];
  for (const placement of scheduler.placements()) if (shown.push(placement) === MOST_ROWS) break;
  return shown;
}

function results(scheduler: Scheduler): string[][] {
  const { makespan, lowerBound, moved } = scheduler.exact;
  const { shortfall } = scheduler.summary();
  const show = (amount: string): string => showAmount(amount, scheduler.start.unit);
  // Rounded up, so that "at most" stays true.
  const gap = Math.max(1, Math.ceil(1000 * (nearest(makespan) / nearest(lowerBound)) - 1000)) / 10;
  const quality = makespan === lowerBound ? "optimal" : `at most ${gap}% above the optimum`;
  const [first, second] = scheduler.loads;
  return [
    ["Makespan", `${show(makespan)}, ${quality}`],
    ["Guarantee", guaranteeInWords(scheduler)],
    ...(shortfall
      ? [["", `${show(shortfall)} of the total has not arrived; half the stated total still counts`]]
      : []),
    [
      "Moved",
      moved === "0" ? "nothing" : `${show(moved)} (${percent(nearest(moved), first + second)} of the work)`,
    ],
  ];
}

function policyInWords({ start, disproof }: Scheduler): string {
  const { policy, migration, tolerance = "0", capacity, total, unit } = start;
  const stated = capacity ?? total;
  const promise = stated
    ? `${capacity ? "capacity" : "total"} ${showAmount(stated, unit)}`
    : "no capacity or total";
  const isTolerant = policy === "fit" && (!stated || disproof);
  return `${policy}, migration ${migration}, ${promise}${isTolerant ? `, tolerance ${showShare(tolerance)}` : ""}`;
}

function guaranteeInWords({ start, disproof }: Scheduler): string {
  const { guarantee, capacity, total, unit } = start;
  if (disproof) return `none: job "${shortId(disproof.id)}" disproved the ${total ? "total" : "capacity"}`;
  if (!guarantee) return "none for this policy";
  const ratio = showRatio(guarantee);
  const limit = (amount: string, share: bigint): string => {
    const reference = times(parseSum(amount, "amount"), fraction(1n, share));
    return showAmount(formatAmount(times(parseSum(guarantee, "guarantee"), reference)), unit);
  };
  if (capacity) return `at most ${limit(capacity, 1n)}, which is ${ratio} times the capacity`;
  if (total) return `at most ${limit(total, 2n)}, or ${ratio} times the optimum if that is more`;
  return `at most ${ratio} times the optimum, after every arrival`;
}
