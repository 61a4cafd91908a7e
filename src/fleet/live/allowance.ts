import type { Allowance } from "../search/search.js";
import type { State } from "../state/state.js";

export function withinCredit(state: State, maxMoves = Infinity): Allowance {
  return {
    maxMoves,
    largest(from, to) {
      // Each tier that a job climbs adds its size to the reserve, and each that it drops takes as much off.
      const times = state.keepsReserve ? 1 + from - to : 1;
      if (times <= 0) return undefined;
      return times === 1 ? state.spare : state.spare / BigInt(times);
    },
    isKept: () => state.spare >= 0n && state.draft.count <= maxMoves,
  };
}
