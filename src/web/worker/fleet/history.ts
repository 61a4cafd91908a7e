import type { Fleet } from "../../../fleet/fleet.js";
import type { FleetPlacement } from "../../../fleet/job.js";
import { type AnyEventRecord, parseFleetRecord, type RefusedRecord } from "../../../fleet/log.js";
import { restoreFleet } from "../../../fleet/restore.js";
import { formatAmount } from "../../../model/amount.js";
import { InputError } from "../../../model/errors.js";
import type { FleetMove } from "../../../model/fleet.js";
import { type Fraction, over, toNumber } from "../../../model/fraction.js";
import type { MachineRow, Standing } from "./board.js";

export type SizedMove = FleetMove & { readonly size: string };

/** An event, with what its record leaves to the state. */
export interface Step {
  readonly record: AnyEventRecord;
  readonly moves: readonly SizedMove[];
  /** The job that it names, as that stood before. */
  readonly was: FleetPlacement | undefined;
}

export interface Levels {
  readonly fullest: number;
  readonly ideal: number;
  readonly fair: number;
  readonly ceiling: number;
  readonly credit: Fraction;
}

interface Change extends Standing, Pick<MachineRow, "weight" | "zone"> {
  readonly step: number;
  /** For each further resource that the machine limits. */
  readonly limited: ReadonlyMap<string, { readonly has: Fraction; readonly used: Fraction }> | undefined;
}

/** One machine's time in the fleet. A name that is drained and added again has two. */
interface Life extends Pick<MachineRow, "name" | "tier"> {
  readonly changes: Change[];
  drainedAt: number;
}

const OPENING = /"type":\s*"(start|checkpoint|held)"|^\s*$/;

/** A fleet's log, replayed once so that any step can be visited. Step n follows the log's first n events. */
export class History {
  /** As the log leaves it. */
  readonly fleet: Fleet;
  readonly steps: Step[] = [];
  /** One for each step, from step 0. */
  readonly levels: Levels[] = [];
  readonly refused: RefusedRecord[] = [];
  readonly #lives: Life[] = [];
  readonly #living = new Map<string, Life>();

  constructor(log: string) {
    const lines = log.trimEnd().split("\n");
    const opening = lines.findIndex((line) => !OPENING.test(line));
    const head = lines.splice(0, opening < 0 ? lines.length : opening);
    this.fleet = restoreFleet(head);
    this.#note(this.fleet.machines.map(({ name }) => name));
    for (const [at, line] of lines.entries()) {
      if (line.trim() === "") continue;
      try {
        const record = parseFleetRecord(line);
        if (record.type === "refused") this.refused.push(record);
        // A later checkpoint only repeats what the events have led to.
        else if ("reason" in record) this.#replay(record);
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(`line ${head.length + at + 1}: ${error.message}`)
          : error;
      }
    }
  }

  #replay(record: AnyEventRecord): void {
    const { fleet } = this;
    const was = "id" in record ? fleet.placementOf(record.id) : undefined;
    fleet.replay(record);
    const moves = record.moves.map((move) => ({ ...move, size: fleet.placementOf(move.id)?.size ?? "0" }));
    const step = { record, moves, was };
    this.steps.push(step);
    this.#note(machinesIn(step));
  }

  /** Notes the levels, and how the named machines stand, as of the latest step. */
  #note(names: readonly string[]): void {
    const { state, makespan: fullest, lowerBound: ideal, fairLevel: fair, ceiling } = this.fleet;
    const { machines: named, write, scale } = state.ledger;
    const step = this.steps.length;
    this.levels.push({ fullest, ideal, fair, ceiling, credit: state.account.exactCredit(scale) });
    for (const name of new Set(names)) {
      const machine = named.get(name);
      if (machine && !this.#living.has(name)) {
        const life = { name, tier: machine.tier, changes: [], drainedAt: Infinity };
        this.#lives.push(life);
        this.#living.set(name, life);
      }
      const life = this.#living.get(name) as Life;
      if (machine) {
        const limits = [...machine.rules.limits];
        life.changes.push({
          step,
          zone: machine.zone,
          limited:
            limits.length > 0
              ? new Map(limits.map(([name, has]) => [name, { has, used: machine.used(name) }]))
              : undefined,
          weight: write(machine.weight),
          load: write(machine.load),
          level: toNumber(machine.exactLevel),
          jobs: machine.count,
        });
      } else {
        life.drainedAt = step;
        this.#living.delete(name);
      }
    }
  }

  /** The machines that were in the fleet after a step, in order of joining. */
  machinesAt(step: number): MachineRow[] {
    return this.#at(step).map(([row]) => row);
  }

  /** The same, for each further resource that all of them limit. */
  limitsAt(step: number): [resource: string, machines: MachineRow[]][] {
    const machines = this.#at(step);
    const resources = [...(machines[0]?.[1].limited?.keys() ?? [])];
    return resources.flatMap((resource) => {
      const rows = machines.flatMap(([row, { limited, jobs }]) => {
        const { has, used } = limited?.get(resource) ?? {};
        if (!has || !used) return [];
        const level = has.numerator === 0n ? 0 : toNumber(over(used, has));
        return { ...row, weight: formatAmount(has), standings: [{ load: formatAmount(used), level, jobs }] };
      });
      return rows.length === machines.length ? [[resource, rows]] : [];
    });
  }

  #at(step: number): [MachineRow, Change][] {
    return this.#lives.flatMap(({ name, tier, changes, drainedAt }) => {
      const change = changes.findLast((change) => change.step <= step);
      if (!change || drainedAt <= step) return [];
      const { zone, weight, load, level, jobs } = change;
      const tag = step > 0 && change.step === step ? "this event" : undefined;
      return [[{ name, tier, zone, weight, standings: [{ load, level, jobs }], tag }, change]];
    });
  }
}

/** The machines that an event touches. */
export function machinesIn({ record, moves, was }: Step): string[] {
  return [
    ...("machine" in record ? [record.machine] : []),
    ...(record.type === "addAll" ? record.jobs.map(({ machine }) => machine) : []),
    ...("name" in record ? [record.name] : []),
    ...(was ? [was.machine] : []),
    ...moves.flatMap(({ from, to }) => [from, to]),
  ];
}
