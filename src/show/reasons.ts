// The sentences behind the reason codes of decisions.
import type { Grade } from "../pair/job.js";

/** The reasons of "fit" for moves that only its guarantee asks for. */
export const PRICE_OF_GUARANTEE = /^(guarantee|N[34])$/;

const PAIR_REASONS: readonly (readonly [RegExp, string])[] = [
  [/^[HA-D]2$/, "Machine 2 is full enough that all the rest fits on machine 1."],
  [/^[HA-D]3$/, "Machine 2 still needs filling, and the job fits there within the guarantee."],
  [/^A4$/, "The job does not fit on machine 2 as it is, so machine 2 gets the subset that fills it best."],
  [/^[B-D][45]$/, "The job does not fit on machine 2 as it is, so room is made there if the budget allows."],
  [/^N1$/, "Machine 2 can take the job and stay within the guarantee."],
  [/^N2$/, "Machine 2 is too full to take the job within the guarantee."],
  [
    PRICE_OF_GUARANTEE,
    "These moves are the price of the guarantee: they keep room on machine 1 in case restricted work follows. If you have none, use --fleet 2.",
  ],
  [/^place$/, "This is the better of the safe machines, and no move was found that improves on it."],
  [/^improve$/, "These moves are safe, within budget, and give a better schedule."],
  [/^greedy$/, "This is the less loaded machine that may take the job."],
  [
    /^first-fit$/,
    "This is the first machine where the job fits within the capacity, trying machine 2 first.",
  ],
];

/** The sentence behind a built-in reason code. */
export function explainReason(reason: string, grade: Grade): string | undefined {
  if (grade === 1 && reason !== "improve") return "The job is restricted, so only machine 1 may take it.";
  return PAIR_REASONS.find(([code]) => code.test(reason))?.[1];
}

const FLEET_REASONS: Readonly<Record<string, string>> = {
  place: "The job went where it leaves the level lowest, and nothing needed to move.",
  none: "Nothing needed to move.",
  improve: "A machine was beyond the tolerance, and these moves level it within the credit.",
  ceiling: "The guarantee needed these moves: without them a machine would end above the ceiling.",
  room: "No machine had room for the job until these moves made some.",
  repair: "A job broke a rule where it was, and these moves mend that.",
  drain: "The machine is leaving, so its jobs go elsewhere.",
  rebalance: "A rebalance was asked for.",
  known: "This had been done already, so nothing changed.",
  full: "No placement has room for the job.",
  "not-found": "No room was found for the job within the credit.",
};

/** The sentence behind the reason code of a fleet's decision or refusal. */
export function explainFleetReason(reason: string): string | undefined {
  return Object.hasOwn(FLEET_REASONS, reason) ? FLEET_REASONS[reason] : undefined;
}
