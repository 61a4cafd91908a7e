import type { VNode } from "preact";
import type { Challenge } from "../../../lab/attack/adversary.js";
import { formatAmount, parseSum, sumOf } from "../../../model/amount.js";
import { compare, times } from "../../../model/fraction.js";
import { otherMachine } from "../../../pair/job.js";
import type { Placement } from "../../../pair/scheduler.js";
import { showAmount } from "../../../show/words.js";
import { Budget, GradeTag } from "../parts.js";
import type { Reply } from "./position.js";

interface Props {
  readonly challenge: Challenge;
  readonly migration: string;
  readonly placements: readonly Placement[];
  /** The ids of the jobs that the player has marked to move. */
  readonly moving: readonly string[];
  readonly onMoving: (ids: readonly string[]) => void;
  readonly onReply: (reply: Reply) => void;
}

/** One arrival, and the legal replies to it. */
export function Turn({ challenge, migration, placements, moving, onMoving, onReply }: Props): VNode {
  const { job, why, sand } = challenge;
  const budget = times(parseSum(migration, "migration"), parseSum(job.size, "size"));
  const used = sumOf(placements.filter(({ id }) => moving.includes(id)).map(({ size }) => size));
  const movable = placements.filter(({ grade }) => grade === 2);
  const moves = moving.map((id) => ({ id }));
  return (
    <>
      <p class="eyebrow">Arrival {placements.length + 1}</p>
      <h3>
        {job.id}, of size {showAmount(job.size)} <GradeTag grade={job.grade} />
      </h3>
      <p>{why}</p>
      <h4>Move earlier jobs</h4>
      <Budget used={used} budget={formatAmount(budget)} show={showAmount} />
      <ul class="moves">
        {movable.length === 0 && <li>There is no ordinary job to move.</li>}
        {movable.map(({ id, size, machine }) => {
          const marked = moving.includes(id);
          const beyond = !marked && compare(parseSum(sumOf([used, size]), "size"), budget) > 0;
          return (
            <li key={id}>
              <label>
                <input
                  type="checkbox"
                  checked={marked}
                  disabled={beyond}
                  onChange={() => onMoving(marked ? moving.filter((other) => other !== id) : [...moving, id])}
                />{" "}
                <b>{id}</b> to machine {otherMachine(machine)}
              </label>
              <span>
                {showAmount(size)}
                {beyond && ", over budget"}
              </span>
            </li>
          );
        })}
      </ul>
      <h4>Then place {job.id}</h4>
      <p class="buttons">
        {([1, 2] as const).map((machine) => (
          <button
            key={machine}
            type="button"
            class="primary"
            disabled={machine > job.grade}
            onClick={() => onReply({ machine, moves })}
          >
            On machine {machine}
          </button>
        ))}
        {sand && (
          <button type="button" disabled={moving.length > 0} onClick={() => onReply("pour")}>
            Pour all the sand
          </button>
        )}
      </p>
    </>
  );
}
