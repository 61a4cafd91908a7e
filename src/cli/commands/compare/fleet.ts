import { createFleet } from "../../../fleet/fleet.js";
import type { AnyFleetEvent } from "../../../fleet/job.js";
import { type FleetOptions, fleetStartRecord } from "../../../fleet/options.js";
import type { Unit } from "../../../model/amount.js";
import { counted, numeral } from "../../../model/count.js";
import type { FileEvent } from "../../../read/index.js";
import { readAll } from "../../../read/open.js";
import { showShare } from "../../../show/level-words.js";
import { nearest, percent, showAmount } from "../../../show/words.js";
import { Feed } from "../../input/feed.js";
import { type FleetFlags, fitFleet, keepsCount, requireFleet, settleFleetUnit } from "../../input/fleet.js";
import { inputName, openEventInput } from "../../input/jobs.js";
import { print, printJson, showProgress, table } from "../../output/terminal.js";
import { caution, warningsField } from "../../output/warnings.js";

interface Flags extends FleetFlags {
  readonly migration?: string;
  readonly tolerance?: string;
  readonly maxMoves?: number;
  readonly format: string;
}

/** Amounts are exact text. A ratio is the makespan over the lower bound. */
interface Trial {
  readonly policy: "greedy" | "fit";
  readonly migration: string;
  readonly tolerance: string;
  readonly meanRatio: number;
  readonly finalRatio: number;
  readonly makespan: string;
  readonly lowerBound: string;
  readonly added: string;
  readonly moved: string;
  readonly moveCount: number;
  readonly refused: number;
  readonly skipped: number;
  readonly guaranteed: boolean;
}

/** The mean is taken at no more than so many evenly spaced events. */
const MOST_SAMPLES = 5000;

export async function runCompare(file: string, flags: Flags): Promise<void> {
  const given = await requireFleet(flags);
  const input = openEventInput(file, flags, given);
  const events = await readAll(input);
  const stated = await fitFleet(flags, given, input.info);
  const { machines, tiers } = stated;
  const settings = lineUp({ machines, tiers, maxMoves: flags.maxMoves, ...keepsCount(flags, stated) }, flags);
  const unit = settleFleetUnit(flags, input.info.unit, stated);
  const trials = settings.map((options, at) => {
    showProgress(`Running ${at + 1} of ${settings.length}`);
    return runTrial(events, options, new Feed(file, flags.skipInvalid, () => {}));
  });
  if (flags.format === "json") return printJson({ events: events.length, unit, trials, ...warningsField() });

  const skipped = input.info.skipped + trials[0].skipped;
  const rest = skipped > 0 ? `, ${counted(skipped, "row")} skipped` : "";
  const usual = fleetStartRecord({ machines, tiers });
  const facts = [
    ["Migration", `each arrival pays for moving this many times its size (default: ${usual.migration})`],
    [
      "Tolerance",
      `how far above the ideal a machine may be before work moves (default: ${showShare(usual.tolerance)})`,
    ],
    ["Mean, At end", "the fullest machine as a multiple of the ideal, which no placement can beat"],
    ["Moved", "in size, and as a share of what arrived"],
    ["Events", `${numeral(events.length)} from ${inputName(file)}${rest}`],
  ];
  await print([...trialTable(trials, unit), "", ...table(facts, "ll")]);
}

/** Greedy, and then every pair of the values asked for. If none are, each setting varies around its default. */
function lineUp(fleet: FleetOptions, { migration, tolerance }: Flags): FleetOptions[] {
  const usual = Number(fleetStartRecord(fleet).migration);
  const settings =
    (migration ?? tolerance) === undefined
      ? [{ migration: usual / 4 }, { tolerance: "20%" }, {}, { tolerance: "2%" }]
      : (migration?.split(",") ?? [usual]).flatMap((migration) =>
          (tolerance?.split(",") ?? [undefined]).map((tolerance) => ({ migration, tolerance })),
        );
  const all = settings.map((setting) => ({ ...fleet, ...setting }));
  return [
    { ...fleet, migration: 0 },
    ...all.filter((options) => fleetStartRecord(options).migration !== "0"),
  ];
}

function runTrial(events: readonly FileEvent[], options: FleetOptions, feed: Feed): Trial {
  const fleet = createFleet({ ...options, onWarning: caution });
  const apply = (event: AnyFleetEvent): unknown => fleet.apply(event);
  const ratio = ({ makespan, lowerBound } = fleet): number => (lowerBound > 0 ? makespan / lowerBound : 1);
  const step = Math.ceil(events.length / MOST_SAMPLES);
  const ratios: number[] = [];
  for (const [at, event] of events.entries()) {
    feed.pass(event, fleet, apply);
    if ((at + 1) % step === 0) ratios.push(ratio());
  }
  const { migration, tolerance } = fleet.start;
  const { makespan, lowerBound, added, moved } = fleet.exact;
  return {
    policy: migration === "0" ? "greedy" : "fit",
    migration,
    tolerance,
    meanRatio: ratios.reduce((sum, value) => sum + value, 0) / ratios.length || 1,
    finalRatio: ratio(),
    makespan,
    lowerBound,
    added,
    moved,
    moveCount: fleet.moveCount,
    refused: feed.refusedJobs + feed.refusedDrains,
    skipped: feed.skipped,
    guaranteed: fleet.guaranteed,
  };
}

function trialTable(trials: readonly Trial[], unit: Unit | undefined): string[] {
  const hasRefusals = trials.some(({ refused }) => refused > 0);
  const header = ["Policy", "Migration", "Tolerance", "Mean", "At end", "Moved", "", "Moves", "Guarantee"];
  const rows = trials.map((trial) => [
    trial.policy,
    trial.migration,
    trial.policy === "greedy" ? "" : showShare(trial.tolerance),
    trial.meanRatio.toFixed(3),
    trial.finalRatio.toFixed(3),
    showAmount(trial.moved, unit),
    percent(nearest(trial.moved), nearest(trial.added)),
    numeral(trial.moveCount),
    trial.guaranteed ? "yes" : "no",
    hasRefusals ? numeral(trial.refused) : "",
  ]);
  return table([[...header, hasRefusals ? "No room" : ""], ...rows], "lrrrrrrrlr");
}
