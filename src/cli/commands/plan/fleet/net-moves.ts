import type { Fleet } from "../../../../fleet/fleet.js";
import type { FleetMove } from "../../../../model/fleet.js";
import type { SizedMove } from "../../../output/lists.js";
import type { Answer } from "./answers.js";

/** The jobs that stood somewhere before this run, or were adopted in it, and now belong elsewhere. */
export class NetMoves {
  /** Whether a job's several moves were merged, which may spoil the order that capacities and rules need. */
  isMerged = false;
  /** In the order of each job's last move. */
  readonly #moves = new Map<string, FleetMove>();
  /** The live jobs that are not as most are: new ones in a stored fleet, and otherwise adopted ones. */
  readonly #exceptions = new Set<string>();

  constructor(readonly isStored: boolean) {}

  note(answer: Answer): void {
    if (answer.type === "refused" || answer.reason === "known") return;
    if (answer.type === "job" && this.isStored) this.#exceptions.add(answer.id);
    if (answer.type === "addAll" && this.isStored) for (const { id } of answer.jobs) this.#exceptions.add(id);
    if (answer.type === "adopt" || answer.type === "remove") {
      this.#moves.delete(answer.id);
      if (answer.type === "adopt" && !this.isStored) this.#exceptions.add(answer.id);
      else this.#exceptions.delete(answer.id);
    }
    for (const { id, from, to } of answer.moves) {
      if (this.#exceptions.has(id) === this.isStored) continue;
      const origin = this.#moves.get(id)?.from ?? from;
      if (this.#moves.delete(id)) this.isMerged = true;
      if (origin !== to) this.#moves.set(id, { id, from: origin, to });
    }
  }

  list(fleet: Fleet): SizedMove[] {
    // Another writer to a shared store may have removed a job since.
    return [...this.#moves.values()].flatMap(({ id, from, to }) => {
      const placement = fleet.placementOf(id);
      return placement ? { id, size: placement.size, from, to } : [];
    });
  }
}
