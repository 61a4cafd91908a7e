// What a rebalance achieved, in words, for the terminal and the page.
import { type Amount, sumOf } from "../model/amount.js";
import { counted, numeral } from "../model/count.js";
import { quote } from "../model/errors.js";
import type { StandingJob } from "../model/fleet.js";
import type { Rebalanced } from "../rebalance/result.js";
import {
  fullestInWords,
  highest,
  idealInWords,
  overCapacityFacts,
  showLevel,
  showShare,
  someOf,
} from "./level-words.js";
import { jobsAfter, type RebalanceReport, realMoves } from "./rebalance-report.js";
import { countOverLimit, fullestOf, peakInWords, shortfallInWords } from "./resource-words.js";
import { peaksOf, type Resource } from "./resources.js";
import { labelled, nearest, percent, shortId, showAmount } from "./words.js";

type Unplaced = Rebalanced["unplaced"][number];

/** Stranded jobs are listed by their cause, for this many causes. */
const LISTED_CAUSES = 5;

/** Rows of a label and a sentence. An empty label continues the row above. */
export function rebalanceFacts(report: RebalanceReport, resources: readonly Resource[]): string[][] {
  const { result } = report;
  const isNamed = resources.length > 1;
  const each = (words: (resource: Resource) => string[]): string[] => resources.flatMap(words);
  // Resources with the same cause share a line.
  const causes = (field: "boundBy" | "heldBy"): string[] =>
    [...new Set(resources.flatMap((resource) => resource[field] ?? []))].map((text) => {
      const names = resources.filter((resource) => resource[field] === text).map(({ name }) => name);
      return isNamed ? `${someOf(names)}: ${text}` : text;
    });
  const peaks = peaksOf(report, resources);
  return [
    ...(isNamed ? resultFacts(report, resources) : sizeFacts(report, resources[0])),
    ...labelled("Ideal set by", causes("boundBy")),
    ...labelled("Held up by", causes("heldBy")),
    ...labelled(
      "No room",
      each((resource) => shortfallInWords(resource, isNamed)),
    ),
    ...labelled("Moved", movedInWords(report, resources)),
    ...labelled("Waves", wavesInWords(report)),
    ...labelled(
      "Peak",
      each((resource) => peakInWords(resource, peaks, isNamed)),
    ),
    ...labelled("Stranded", strandedInWords(result.unplaced)),
    ...overCapacityFacts(result.overCapacity),
    ...labelled("Rules", rulesInWords(report)),
    ...limitFacts(report),
  ];
}

function sizeFacts(report: RebalanceReport, size: Resource): string[][] {
  const { result } = report;
  const { gauge, shortfall, lowerBound, makespanBefore, makespan } = size;
  if (size.total === 0) return [];
  const fullest = (when: "before" | "after", level: number): string => {
    const name = fullestOf(size, result, when);
    // The ideal takes no account of jobs that have nowhere to go, so it would flatter the plan.
    return shortfall || result.unplaced.length > 0
      ? `the fullest machine (${name}) is ${showLevel(level, gauge)}`
      : fullestInWords(name, level, lowerBound, gauge);
  };
  const tolerance = `the tolerance of ${showShare(size.exact.tolerance)}`;
  const verdict = result.withinTolerance
    ? `that is within ${tolerance}${unsolved(result)}`
    : `that is outside ${tolerance}, but ${nearestFound(report)}`;
  return [
    ...(makespanBefore > 0 ? [["Before", fullest("before", makespanBefore)]] : []),
    ["After", fullest("after", makespan)],
    ...(shortfall
      ? []
      : [
          ["", verdict],
          ["Ideal", idealInWords(lowerBound, gauge)],
        ]),
  ];
}

/** The figures of several resources are set out in a table or in cards, above these. */
function resultFacts(report: RebalanceReport, resources: readonly Resource[]): string[][] {
  const { result } = report;
  const outside = resources.filter(({ withinTolerance }) => !withinTolerance).map(({ name }) => name);
  const verdict =
    outside.length === 0
      ? [`every levelled resource ends within its tolerance${unsolved(result)}`]
      : [
          `${someOf(outside)} ${outside.length > 1 ? "end" : "ends"} outside the tolerance`,
          `that is ${nearestFound(report)}`,
        ];
  const relieved = resources.flatMap((resource) => {
    const count = countOverLimit(resource, "before");
    return count > 0 ? `${counted(count, "machine")} over in ${resource.name}` : [];
  });
  const start = relieved.length > 0 ? ` (the start had ${someOf(relieved)})` : "";
  const isWithinLimits = resources.some(({ limited }) => limited) && result.overCapacity.length === 0;
  if (resources.some(({ shortfall }) => shortfall)) return [];
  return [
    ...labelled("Result", [...verdict, ...(isWithinLimits ? [`no machine ends over a limit${start}`] : [])]),
    ["Ideal", "the best that could be hoped for: no placement gets the fullest machine lower"],
  ];
}

function unsolved({ unplaced, overCapacity }: Rebalanced): string {
  if (unplaced.length > 0) return `, but it leaves ${counted(unplaced.length, "job")} with nowhere to go`;
  return overCapacity.length > 0 ? `, but it leaves ${counted(overCapacity.length, "machine")} overfull` : "";
}

function nearestFound({ options: { budget, maxMoves } }: RebalanceReport): string {
  return (budget ?? maxMoves) === undefined
    ? "the nearest found: the ideal may be out of reach"
    : "the nearest found within the limit on moving";
}

/** The size of the moves and of all the jobs, whatever `minSize` counts them as. */
export function realSizes(report: RebalanceReport): Record<"moved" | "required" | "total", string> {
  if (report.options.minSize === undefined) return report.result.exact;
  const sum = (items: readonly { size: Amount }[]): string => sumOf(items.map(({ size }) => size));
  const moves = realMoves(report);
  return {
    moved: sum(moves),
    required: sum(moves.filter(({ required }) => required)),
    total: sum(report.jobs),
  };
}

function movedInWords(report: RebalanceReport, resources: readonly Resource[]): string[] {
  const { result, unit, options } = report;
  const { moves, exact } = result;
  if (moves.length === 0) return ["nothing"];
  const real = realSizes(report);
  const whole = resources.length > 1 ? "the total size" : "the total";
  const share = (amount: string): string =>
    `${showAmount(amount, unit)} (${percent(nearest(amount), nearest(real.total))} of ${whole})`;
  const required = moves.filter((move) => move.required).length;
  const forced =
    required === moves.length
      ? "all of it is required"
      : `${showAmount(real.required, unit)} of that, in ${counted(required, "move")}, is required`;
  const purpose = result.resources
    ? "to mend a broken rule or leave a drained machine"
    : "to leave a drained or forbidden machine";
  const least = exact.leastMoved === exact.moved ? "that much" : share(exact.leastMoved);
  const hasLeast = exact.leastMoved !== "0" && options.minSize === undefined;
  return [
    `${share(real.moved)} in ${counted(moves.length, "move")}`,
    ...(required > 0 ? [`${forced}, ${purpose}`] : []),
    ...(required === 0 && leavesFullest(result, resources)
      ? ["that does not lower the fullest machine, but it levels the others"]
      : []),
    ...(hasLeast ? [`any plan that reaches this level must move at least ${least}`] : []),
  ];
}

/** Whether each top level is as it was, with no new job to explain why anything moved. */
function leavesFullest({ machines }: Rebalanced, resources: readonly Resource[]): boolean {
  const added = machines.reduce((sum, { before, after }) => sum + after.jobs - before.jobs, 0);
  return added === 0 && resources.every(({ exact }) => exact.makespan === exact.makespanBefore);
}

function wavesInWords({
  result: { waves, leastWaves = 0 },
  options: { atOnce = 1 },
}: RebalanceReport): string[] {
  if (!waves) return [];
  const least =
    waves === leastWaves
      ? "the fewest possible for these moves"
      : `and these moves cannot be made in fewer than ${numeral(leastWaves)}`;
  return [
    `${counted(waves, "wave")}, ${least}`,
    `a wave's moves run together: at most ${numeral(atOnce)} out of each machine, and ${numeral(atOnce)} into it`,
  ];
}

const WHY_UNPLACED = {
  pinned: "it is pinned",
  "no-tier": "no machine is left in a tier that it may use",
  "no-room": "no room was found for it",
};

export function whyUnplaced({ reason, why }: Unplaced): string {
  return (reason !== "pinned" && why) || WHY_UNPLACED[reason];
}

function strandedInWords(unplaced: Rebalanced["unplaced"]): string[] {
  if (unplaced.length === 0) return [];
  const byCause = new Map<string, string[]>();
  for (const job of unplaced) {
    const why = whyUnplaced(job);
    const ids = byCause.get(why) ?? [];
    ids.push(shortId(job.id));
    byCause.set(why, ids);
  }
  const causes = [...byCause].sort(([, a], [, b]) => b.length - a.length);
  const rest = causes.slice(LISTED_CAUSES).reduce((sum, [, ids]) => sum + ids.length, 0);
  return [
    `${counted(unplaced.length, "job")} ${unplaced.length > 1 ? "have" : "has"} nowhere to go`,
    ...causes
      .slice(0, LISTED_CAUSES)
      .map(([why, ids]) => `${someOf(ids, 3)}: ${ids.length > 1 ? "for each, " : ""}${why}`),
    ...(rest > 0 ? [`and ${numeral(rest)} more, for other causes`] : []),
  ];
}

function rulesInWords({ jobs, result }: RebalanceReport): string[] {
  if (!result.resources) return [];
  const zones = new Set(result.machines.flatMap(({ zone }) => zone ?? [])).size;
  const across = zones > 1 ? `, and are spread over the ${numeral(zones)} zones` : "";
  const spread = jobs.find((job) => job.spread)?.spread;
  const sentences = [
    jobs.some(({ apart }) => apart) && `copies are kept on different machines${across}`,
    spread !== undefined &&
      `jobs of one kind, such as ${quote(spread)}, are spread: no optional move gives a machine more than its share`,
    jobs.some(({ needs }) => needs?.length) && "a job goes only to a machine with the labels that it needs",
  ];
  return sentences.filter((sentence) => sentence !== false);
}

/** As they were understood, so that a size given for a share shows at a glance. */
function limitFacts(report: RebalanceReport): string[][] {
  const { options, unit, jobs } = report;
  const { budget, maxMoves, minSize } = options;
  const show = (amount: Amount): string =>
    /%/.test(`${amount}`) ? `${amount} of the total` : showAmount(`${amount}`, unit);
  const limits = [
    ...(budget === undefined ? [] : [`a budget of ${show(budget)}`]),
    ...(maxMoves === undefined ? [] : [`at most ${counted(maxMoves, "optional move")}`]),
  ];
  const sizes = (least: Amount): string[] => [
    `loads and levels count every job as at least ${show(least)}; what is moved is in real sizes`,
    `really, the most that a machine holds goes from ${show(mostHeld(jobs))} to ${show(mostHeld(jobsAfter(report)))}`,
    "to level the number of jobs and their real sizes both, use --level count instead",
  ];
  return [
    ...(limits.length > 0 ? [["Limit", limits.join(", and ")]] : []),
    ...labelled("Sizes", minSize === undefined ? [] : sizes(minSize)),
  ];
}

function mostHeld(jobs: readonly StandingJob[]): string {
  const held = new Map<string, Amount[]>([["", []]]);
  for (const { machine, size } of jobs) {
    if (machine !== undefined && !held.get(machine)?.push(size)) held.set(machine, [size]);
  }
  return highest([...held.values()].map(sumOf), nearest);
}

/** A sentence for each job that is not where it should be, and for each machine that holds too much. */
export function rebalanceProblems(result: Rebalanced, resources: readonly Resource[]): string[] {
  const stranded = result.unplaced.map((job) => {
    const what = job.machine === undefined ? "is not placed" : `is still on ${quote(job.machine)}`;
    return `job ${quote(job.id)} ${what}: ${result.resources ? whyUnplaced(job) : WHY_UNPLACED[job.reason]}.`;
  });
  const overfull = resources.flatMap(({ name: resource, machines, overLimit, unit }, at) => {
    const names = new Set(overLimit);
    const limit = at === 0 ? "capacity" : `limit of ${resource}`;
    return machines
      .filter(({ name }) => names.has(name))
      .map(({ name, weight, after }) => {
        const held = `${showAmount(after.load, unit)} of ${showAmount(weight, unit)}`;
        return `machine ${quote(name)} is still over its ${limit}, with ${held}.`;
      });
  });
  const short = resources.flatMap((resource) => shortfallInWords(resource, resources.length > 1));
  // A new job that is too large speaks for itself.
  const isStuck = overfull.length > 0 || result.unplaced.some(({ machine }) => machine !== undefined);
  return [...(isStuck ? short.map((sentence) => `${sentence}.`) : []), ...stranded, ...overfull];
}
