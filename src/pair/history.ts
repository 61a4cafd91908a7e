import { Column } from "../model/column.js";
import type { Ids } from "../model/ids.js";
import type { Approved } from "./enforce.js";
import { type Machine, type Move, otherMachine } from "./job.js";

/** Every decision made, in flat columns, so that millions of them cost the collector nothing. */
export class History {
  readonly #reasons: string[] = [];
  /** For each arrival: where its moves end in `#moves`, and its machine, packed. */
  readonly #arrivals = new Column();
  /** For each move: the job's index and the machine that it left, packed. */
  readonly #moves = new Column();

  record({ machine, moves, reason }: Approved): void {
    for (const job of moves) this.#moves.push(pack(job.index, job.machine));
    this.#arrivals.push(pack(this.#moves.length, machine));
    this.#reasons.push(reason);
  }

  decision(index: number, ids: Ids): { machine: Machine; moves: Move[]; reason: string } {
    const arrival = this.#arrivals.at(index);
    const moves: Move[] = [];
    for (let at = index === 0 ? 0 : this.#arrivals.at(index - 1) >> 1; at < arrival >> 1; at++) {
      const from = machineIn(this.#moves.at(at));
      moves.push({ id: ids.at(this.#moves.at(at) >> 1), from, to: otherMachine(from) });
    }
    return { machine: machineIn(arrival), moves, reason: this.#reasons[index] };
  }
}

function pack(position: number, machine: Machine): number {
  return position * 2 + machine - 1;
}

function machineIn(packed: number): Machine {
  return packed & 1 ? 2 : 1;
}
