import type { VNode } from "preact";
import { counted } from "../../model/count.js";
import { printable, quote } from "../../model/errors.js";
import { describeDisproof } from "../../pair/disproof.js";
import type { StartRecord } from "../../pair/log.js";
import { isPolicyName } from "../../pair/policies/built-in.js";
import { explainReason } from "../../show/words.js";
import { Budget, GradeTag } from "../parts.js";
import { amountsOf, machineName } from "../words.js";
import type { Arrival } from "../worker/plan.js";

/** One arrival in words: where it went, what it moved, and why. */
export function Story({ arrival, start }: { arrival: Arrival | undefined; start: StartRecord }): VNode {
  if (!arrival) return <p>Both machines are empty. No job has arrived yet.</p>;
  const { id, size, grade, machine, reason, disproof, largestMoves, moveCount } = arrival;
  const show = amountsOf(start);
  // A user's policy may happen to use a built-in code for something else.
  const sentence = isPolicyName(start.policy) ? explainReason(reason, grade) : undefined;
  return (
    <>
      <h3 class="id">{printable(id)}</h3>
      <p>
        <GradeTag grade={grade} /> Size {show(size)}, to <b>{machineName(start, machine)}</b>.
      </p>
      {disproof && <p class="warning">{describeDisproof(disproof, start, show)}</p>}
      <h4>Why</h4>
      <p>
        {sentence ?? `The policy gave the reason ${quote(reason)}.`} {sentence && <code>{reason}</code>}
      </p>
      <h4>Moves</h4>
      <Budget used={arrival.moved} budget={arrival.budget} show={show} />
      <ul class="moves">
        {moveCount === 0 && <li>No earlier job moves.</li>}
        {largestMoves.map((move) => (
          <li key={move.id}>
            <b class="id">{printable(move.id)}</b>
            <span>
              {show(move.size)}, machine {move.from} → {move.to}
            </span>
          </li>
        ))}
        {moveCount > largestMoves.length && (
          <li>and {counted(moveCount - largestMoves.length, "more job")}</li>
        )}
      </ul>
    </>
  );
}
