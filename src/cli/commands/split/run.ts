import { counted, numeral } from "../../../model/count.js";
import { InputError, quote } from "../../../model/errors.js";
import { nearest, showAmount } from "../../../show/words.js";
import { readReports } from "../../../split/reports.js";
import { type Runner, type Split, splitTests } from "../../../split/split.js";
import { type FleetFlags, readFleet } from "../../input/fleet.js";
import { bar } from "../../output/bars.js";
import { print, printJson, table, warn } from "../../output/terminal.js";
import { readList, refuseStrayReports, warnOfUnexpanded } from "./list.js";

interface Flags extends Pick<FleetFlags, "fleet" | "tiers"> {
  readonly shard?: string;
  readonly timings?: string[];
  readonly allowMissing?: boolean;
  readonly restrict?: string[];
  readonly format: string;
  readonly id?: string;
  readonly size?: string;
  readonly unit?: string;
}

const SHARD = /^(\d+)\/(\d+)$/;

export async function runSplit(args: string[], flags: Flags): Promise<void> {
  const { shard, timings = [], allowMissing, restrict, id, size, unit } = flags;
  const fleet = flags.fleet ?? SHARD.exec(shard ?? "")?.[2];
  if (fleet === undefined) {
    throw new InputError(
      "say how many runners there are: --shard 2/8 for one's files, or --fleet 8 to see them all.",
    );
  }
  const { machines = [], tiers } = await readFleet({ fleet, tiers: flags.tiers });
  const names = machines.map(({ name }) => name);
  const chosen = shard === undefined ? undefined : positionOf(shard, names);
  const reports = await readReports(
    timings,
    { allowMissing, id, size, unit, onNotice: warn },
    "--allow-missing",
  );
  const list = await readList(args);
  const split = splitTests(list, reports, { machines, tiers, restrict, root: process.cwd() });
  await refuseStrayReports(list, timings, split);

  for (const notice of split.notices) warn(notice);
  warnOfUnexpanded(split);
  warnOfEmpty(split, chosen);
  if (chosen === undefined) return flags.format === "json" ? printJson(asJson(split)) : print(asTable(split));
  const files = filesOf(split.runners[chosen]);
  if (files.length > 0) await print(files);
}

function positionOf(shard: string, names: readonly string[]): number {
  if (names.includes(shard)) return names.indexOf(shard);
  const [, index, count] = (SHARD.exec(shard) ?? []).map(Number);
  if (count === names.length && index >= 1 && index <= count) return index - 1;
  const range = `from 1/${names.length} to ${names.length}/${names.length}`;
  throw new InputError(`--shard ${quote(shard)} is none of the runners. They count ${range}.`);
}

function warnOfEmpty({ runners }: Split, chosen: number | undefined): void {
  const empty = runners.filter(({ files }) => files.length === 0);
  if (empty.length === 0) return;
  const which = chosen !== undefined && empty.includes(runners[chosen]) ? ", including this one" : "";
  warn(
    `warning: ${counted(empty.length, "runner")} must stay empty${which}. Skip the tests there: given no files, many test runners run everything.`,
  );
}

function filesOf({ files }: Runner): string[] {
  return files.map(({ spellings }) => spellings[0]);
}

function asJson({ fingerprint, files, matched, unit, runners }: Split): object {
  const shown = runners.map((runner) => {
    const { name, tier, time } = runner;
    return { name, tier, time: matched > 0 ? time : null, files: filesOf(runner) };
  });
  return { fingerprint, files: files.length, matched, unit, runners: shown };
}

function asTable({ runners, files, matched, unit }: Split): string[] {
  const longest = runners.reduce((most, { time }) => Math.max(most, nearest(time)), 0);
  const rows = runners.map(({ name, files, time }, at) => [
    `${at + 1}/${runners.length}`,
    name,
    numeral(files.length),
    numeral(files.filter(({ isRestricted }) => isRestricted).length),
    matched > 0 ? showAmount(time, unit) : "unknown",
    bar(nearest(time), longest),
  ]);
  const isNamed = runners.some(({ name }, at) => name !== String(at + 1));
  const shown = [true, isNamed, true, files.some(({ isRestricted }) => isRestricted), true, true];
  const pick = (cells: string[]): string[] => cells.filter((_, at) => shown[at]);
  const header = ["Shard", "Runner", "Files", "Restricted", "Expected time", ""];
  return table([header, ...rows].map(pick), pick([..."llrrrl"]).join(""));
}
