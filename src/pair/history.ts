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

  /** The jobs that came before arrival `from`, and have changed machines an odd number of times since. */
  displacedSince(from: number): number[] {
    const displaced = new Set<number>();
    for (let at = this.#firstMove(from); at < this.#moves.length; at++) {
      const index = this.#moves.at(at) >> 1;
      if (index < from && !displaced.delete(index)) displaced.add(index);
    }
    return [...displaced];
  }

  hasMoves(arrival: number): boolean {
    return this.#firstMove(arrival) < this.#firstMove(arrival + 1);
  }

  decision(index: number, ids: Ids): { machine: Machine; moves: Move[]; reason: string } {
    const arrival = this.#arrivals.at(index);
    const moves: Move[] = [];
    for (let at = this.#firstMove(index); at < arrival >> 1; at++) {
      const from = machineIn(this.#moves.at(at));
      moves.push({ id: ids.at(this.#moves.at(at) >> 1), from, to: otherMachine(from) });
    }
    return { machine: machineIn(arrival), moves, reason: this.#reasons[index] };
  }

  #firstMove(arrival: number): number {
    return arrival === 0 ? 0 : this.#arrivals.at(arrival - 1) >> 1;
  }
}

function pack(position: number, machine: Machine): number {
  return position * 2 + machine - 1;
}

function machineIn(packed: number): Machine {
  return packed & 1 ? 2 : 1;
}
