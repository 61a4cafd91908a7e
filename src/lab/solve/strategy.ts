import { formatAmount } from "../../model/amount.js";
import { type Fraction, formatRatio } from "../../model/fraction.js";
import { CERTIFICATE_VERSION, type CertificateRecord, type PositionRecord } from "../certificate/format.js";
import { type Position, START } from "./position.js";
import { Replies } from "./replies.js";
import type { Game } from "./rules.js";
import type { Search } from "./search.js";

/** The adversary's job in every position that a policy can reach, from a search that the adversary won. */
export function strategyOf(search: Search): PositionRecord[] {
  const records = new Map<string, PositionRecord>();
  const visit = (position: Position): false => {
    const { restricted, first, second } = position;
    const name = `${restricted} ${first} ${second}`;
    if (records.has(name)) return false;
    const threat = search.winningThreat(position);
    if (!threat) throw new Error(`the adversary has no winning job at ${name}.`);
    const { arrival, window } = threat;
    const { size, grade } = arrival;
    records.set(name, { type: "position", restricted, ordinary: [first, second], size, grade });
    new Replies(position).some(arrival, window.least, window.most, visit);
    return false;
  };
  visit(START);
  return [...records.values()];
}

export function formatCertificate(
  game: Game,
  lowerBound: Fraction,
  strategy: readonly PositionRecord[],
): string {
  const header: CertificateRecord = {
    type: "certificate",
    version: CERTIFICATE_VERSION,
    knows: game.knows,
    grid: game.grid,
    migration: formatAmount(game.migration),
    lowerBound: formatRatio(lowerBound),
  };
  return [header, ...strategy].map((record) => `${JSON.stringify(record)}\n`).join("");
}
