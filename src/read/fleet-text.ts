// A fleet as one line of text, for the command's flags and the page's fields.

import { InputError, quote } from "../model/errors.js";
import type { FleetMachine } from "../model/fleet.js";
import { LIMITS } from "../model/limits.js";

export interface FleetText {
  readonly machines: FleetMachine[];
  /** The names of the tiers, if the text gives any. */
  readonly tiers?: string[];
}

/** Reads "8", "a,b,c" or "gpu=2,cpu=6". Undefined for anything else, which may be a file's name. */
export function parseFleetText(text: string): FleetText | undefined {
  const parts = listIn(text);
  if (/^\s*\d+\s*$/.test(text)) return { machines: numbered(Number(text), "").map((name) => ({ name })) };
  if (!text.includes("="))
    return parts.length > 1 ? { machines: parts.map((name) => ({ name })) } : undefined;
  const groups = parts.map((part) => {
    const [, tier, count] = /^([^=]+?)\s*=\s*(\d+)$/.exec(part) ?? [];
    if (tier) return { tier, count: Number(count) };
    throw new InputError(`${quote(part)} is not a tier and a count of machines. Write it like gpu=2,cpu=6.`);
  });
  return {
    machines: groups.flatMap(({ tier, count }) =>
      numbered(count, `${tier}-`).map((name) => ({ name, tier })),
    ),
    tiers: groups.map(({ tier }) => tier),
  };
}

/** Reads "3" or "gpu,cpu". */
export function parseTiersText(text: string): number | string[] {
  return /^\s*\d+\s*$/.test(text) ? Number(text) : listIn(text);
}

function listIn(text: string): string[] {
  return text.split(",").map((part) => part.trim());
}

function numbered(count: number, prefix: string): string[] {
  if (count > LIMITS.machines) {
    throw new InputError(`a fleet has at most ${LIMITS.machines} machines, not ${count}.`);
  }
  return Array.from({ length: count }, (_, at) => `${prefix}${at + 1}`);
}
