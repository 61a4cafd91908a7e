import { counted, numeral } from "../../../model/count.js";
import { InputError, quote } from "../../../model/errors.js";
import { nearest, showAmount } from "../../../show/words.js";
import { readReports } from "../../../split/reports.js";
import { type Split, splitTests } from "../../../split/split.js";
import { type FleetFlags, readFleet } from "../../input/fleet.js";
import { bar } from "../../output/bars.js";
import { print, printJson, table, warn, write } from "../../output/terminal.js";
import { enforceStrict, noteWarning, warningsField } from "../../output/warnings.js";
import { readList, refuseLineEnds, refuseStrayReports, slipsIn } from "./list.js";

interface Flags extends Pick<FleetFlags, "fleet" | "tiers"> {
  readonly shard?: string;
  readonly null?: boolean;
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
  const root = process.cwd();
  const reports = await readReports(
    timings,
    { allowMissing, id, size, unit, root, onNotice: warn, onWarning: noteWarning },
    "--allow-missing",
  );
  const list = await readList(args);
  if (chosen !== undefined && !flags.null) refuseLineEnds(list);
  const split = splitTests(list, reports, { machines, tiers, restrict, root });
  await refuseStrayReports(list, timings, split);

  warn(split.summary);
  for (const warning of [...split.warnings, ...slipsIn(split), ...emptyRunners(split, chosen)]) {
    noteWarning(`warning: ${warning}`);
  }
  enforceStrict();
  if (chosen === undefined) return flags.format === "json" ? printJson(asJson(split)) : print(asTable(split));
  const end = flags.null ? "\0" : "\n";
  await write(split.runners[chosen].entries.map((entry) => entry + end).join(""));
}

function positionOf(shard: string, names: readonly string[]): number {
  if (names.includes(shard)) return names.indexOf(shard);
  const [, index, count] = (SHARD.exec(shard) ?? []).map(Number);
  if (count === names.length && index >= 1 && index <= count) return index - 1;
  const range = `from 1/${names.length} to ${names.length}/${names.length}`;
  throw new InputError(`--shard ${quote(shard)} is none of the runners. They count ${range}.`);
}

function emptyRunners({ runners }: Split, chosen: number | undefined): string[] {
  const empty = runners.filter(({ files }) => files.length === 0);
  if (empty.length === 0) return [];
  const which = chosen !== undefined && empty.includes(runners[chosen]) ? ", including this one" : "";
  return [
    `${counted(empty.length, "runner")} must stay empty${which}. Skip the tests there: given no files, many test runners run everything.`,
  ];
}

function asJson({ fingerprint, files, matched, unit, runners }: Split): object {
  const shown = runners.map(({ name, tier, time, entries }) => ({
    name,
    tier,
    time: matched > 0 ? time : null,
    files: entries,
  }));
  return { fingerprint, files: files.length, matched, unit, runners: shown, ...warningsField() };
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
