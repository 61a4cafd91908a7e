// Test files to runners. Each runner works this out alone, so it is a function of the list and the timings only.
import { createHash } from "node:crypto";
import { commonScale, formatAmount, type Unit } from "../model/amount.js";
import { counted, numeral } from "../model/count.js";
import { InputError, quote } from "../model/errors.js";
import { floorTimes, fraction, max, over } from "../model/fraction.js";
import { type Layout, type LayoutOptions, parseLayout, weightOf } from "../model/layout.js";
import { Deadline } from "../partition/deadline.js";
import { pack, workFor } from "../partition/multiway/pack.js";
import { parseRule } from "../read/columns/rule.js";
import { commonFolder, listFiles, type TestFile } from "./paths.js";
import type { Report } from "./reports.js";
import { sum, TICKS, timesOf } from "./times.js";

export interface SplitOptions extends LayoutOptions {
  /** The folder that relative paths start from. */
  readonly root: string;
  /** Rules on a file's path. A file that meets any of them needs a runner of the first tier. */
  readonly restrict?: readonly string[] | undefined;
}

export interface SplitFile extends TestFile {
  /** Its time, or the mean if it is not timed. */
  readonly ticks: bigint;
  readonly isTimed: boolean;
  readonly isRestricted: boolean;
}

export interface Runner {
  readonly name: string;
  readonly tier: number;
  readonly files: readonly SplitFile[];
  /** Its part of the list, as typed. */
  readonly entries: readonly string[];
  /** Its files' time over its weight, as exact text. */
  readonly time: string;
}

export interface Split {
  readonly runners: readonly Runner[];
  readonly files: readonly SplitFile[];
  /** How many of the files are timed. */
  readonly matched: number;
  readonly unit: Unit | undefined;
  readonly fingerprint: string;
  /** One line, with the fingerprint. */
  readonly summary: string;
  /** What was assumed or ignored. */
  readonly warnings: readonly string[];
}

/** A hundredth of a second in 40 minutes. With thousands of files, largest first nearly always comes this near. */
const NEAR_ENOUGH = 4e-6;

export function splitTests(
  listed: readonly string[],
  reports: readonly Report[],
  options: SplitOptions,
): Split {
  const layout = parseLayout(options);
  const { restrict = [] } = options;
  const rules = restrict.map(pathRule);
  const list = listFiles(listed, options.root);
  const paths = list.map(({ path }) => path);
  const warnings: string[] = [];
  const times = timesOf(paths, reports, (doubt) => warnings.push(doubt));
  const known = times.filter((time) => time !== undefined);
  const mean = known.length > 0 ? sum(known) / BigInt(known.length) : TICKS;
  const files = list.map(({ path, spellings }, at) => ({
    path,
    spellings,
    // Files that took no time still cost something to load, and should not all go to one runner.
    ticks: max(times[at] ?? mean, 1n),
    isTimed: times[at] !== undefined,
    isRestricted: rules.some((rule) => rule(path)),
  }));

  const shares = share(files, layout);
  const runners = layout.machines.map((machine, at) => ({
    name: machine.name,
    tier: machine.tier,
    files: shares[at],
    entries: shares[at].flatMap(({ spellings }) => spellings),
    time: formatAmount(over(fraction(sum(shares[at].map(({ ticks }) => ticks)), TICKS), weightOf(machine))),
  }));
  checkShards(listed, runners);
  const fingerprint = fingerprintOf(shares, commonFolder(paths).length);

  const matched = known.length;
  const basis = reports.length > 0 ? `${numeral(matched)} matched in the timings` : "split by count";
  const summary = `${counted(files.length, "file")} on ${counted(runners.length, "runner")}, ${basis}. Fingerprint ${fingerprint}.`;
  if (reports.length > 0 && matched < files.length) warnings.push(untimed(files, matched));
  const [first, second] = files.find(({ spellings }) => spellings.length > 1)?.spellings.map(quote) ?? [];
  if (second)
    warnings.push(`${first} and ${second} look like one file, so both go to one runner. List it once.`);
  for (const rule of restrict.filter((_, at) => !paths.some(rules[at]))) {
    warnings.push(`the rule ${quote(rule)} matches no file, such as ${quote(paths[0])}.`);
  }
  if (rules.length > 0 && runners.every(({ tier }) => tier === 1)) {
    warnings.push("every runner is in the first tier, so restricted files may go to any of them.");
  }
  const unit = reports.find(({ unit }) => unit)?.unit;
  return { runners, files, matched, unit, fingerprint, summary, warnings };
}

/** A lost test lets a broken build pass, so the shards are held against the list itself, as plain text. */
export function checkShards(listed: readonly string[], shards: readonly Pick<Runner, "entries">[]): void {
  const left = new Set(listed);
  const extra = shards
    .map(({ entries }) => entries.find((entry) => !left.delete(entry)))
    .find((entry) => entry !== undefined);
  const [lost] = left;
  if (extra === undefined && lost === undefined) return;
  const fault = extra === undefined ? `lose ${quote(lost)}` : `have ${quote(extra)} once too often`;
  throw new Error(`The shards would ${fault}. This is a fault in tierfit.`);
}

function pathRule(text: string): (path: string) => boolean {
  const rule = parseRule(text);
  if (!/^(id|file|path|name)$/i.test(rule.column) || !/[=~]/.test(text) || /[<>]/.test(text)) {
    throw new InputError(`the rule ${quote(text)} must test a file's path. Write it like 'id~integration'.`);
  }
  const test = rule.testFor("id");
  return (path) => test(path, 0) === true;
}

/** The files of each runner, in the order of the list. */
function share(files: readonly SplitFile[], { machines, tiers }: Layout): SplitFile[][] {
  if (machines[0].capacity !== undefined) {
    throw new InputError("every test must run, so a runner cannot have a capacity. Give it a weight.");
  }
  const topTier = machines.reduce((top, { tier }) => Math.min(top, tier), tiers);
  const stranded = topTier > 1 && files.find(({ isRestricted }) => isRestricted);
  if (stranded)
    throw new InputError(`${quote(stranded.path)} is restricted, but the first tier has no runner.`);

  const weights = machines.map(weightOf);
  const scale = weights.reduce(commonScale, 1n);
  const { machineOf } = pack(
    files.map(({ ticks, isRestricted }) => ({ size: ticks, grade: isRestricted ? 1 : tiers })),
    machines.map(({ tier }, at) => ({ tier, weight: floorTimes(weights[at], scale), base: 0n })),
    Deadline.ofWork(workFor(files.length)),
    NEAR_ENOUGH,
  );
  const shares = machines.map((): SplitFile[] => []);
  for (let at = 0; at < files.length; at++) shares[machineOf[at]].push(files[at]);
  return fillEmpty(
    shares,
    machines.map(({ tier }) => tier === 1),
  );
}

/**
 * Many test runners take an empty list to mean "run everything", so a runner gets a file even where that is slower.
 * The plain runners go first: one may take the only file of a capable runner, which can then take any spare file.
 */
function fillEmpty(shares: SplitFile[][], isCapable: readonly boolean[]): SplitFile[][] {
  const empty = shares.flatMap((files, at) => (files.length === 0 ? at : []));
  const take = (to: number, mayGive: (from: number) => boolean): boolean => {
    const offers = shares.flatMap((files, from) =>
      mayGive(from)
        ? files.filter((file) => isCapable[to] || !file.isRestricted).map((file) => ({ from, file }))
        : [],
    );
    if (offers.length === 0) return false;
    const { from, file } = offers.reduce((best, offer) =>
      offer.file.ticks < best.file.ticks ? offer : best,
    );
    shares[from] = shares[from].filter((other) => other !== file);
    shares[to] = [file];
    return true;
  };
  const hasSpare = (from: number): boolean => shares[from].length > 1;
  for (const to of empty.filter((at) => !isCapable[at])) {
    if (!shares.some((_, at) => hasSpare(at))) break;
    if (!take(to, hasSpare) && !take(to, (from) => isCapable[from])) break;
  }
  for (const [to, capable] of isCapable.entries()) {
    if (capable && shares[to].length === 0 && !take(to, hasSpare)) break;
  }
  return shares;
}

/** The folder that all the files share is left out, since it depends on where the list was made. */
function fingerprintOf(shares: readonly SplitFile[][], shared: number): string {
  const paths = shares.map((files) => files.map(({ path }) => path.slice(shared)));
  return createHash("sha256").update(JSON.stringify(paths)).digest("hex").slice(0, 8);
}

function untimed(files: readonly SplitFile[], matched: number): string {
  const example = quote(files.find(({ isTimed }) => !isTimed)?.path);
  return 2 * matched < files.length
    ? `few files matched, so the split may be uneven. Check that the timings name files such as ${example}.`
    : `the mean time is assumed for ${counted(files.length - matched, "file")} with no timing, such as ${example}. Give --timings a newer report.`;
}
