import type { VNode } from "preact";
import { quote } from "../../../model/errors.js";
import { describeDisproof } from "../../../pair/disproof.js";
import type { StartRecord } from "../../../pair/log.js";
import { isPolicyName } from "../../../pair/policies/built-in.js";
import { explainReason } from "../../../show/reasons.js";
import { MoveList } from "../../parts/move-list.js";
import { Name } from "../../parts/name.js";
import type { Arrival } from "../../worker/pair/plan.js";
import { Budget, GradeTag } from "../parts.js";
import { amountsOf, machineName } from "../words.js";

/** One arrival in words: where it went, what it moved, and why. */
export function Story({ arrival, start }: { arrival: Arrival | undefined; start: StartRecord }): VNode {
  if (!arrival) return <p>Both machines are empty. No job has arrived yet.</p>;
  const { id, size, grade, machine, reason, disproof, largestMoves, moveCount } = arrival;
  const show = amountsOf(start);
  // A user's policy may happen to use a built-in code for something else.
  const sentence = isPolicyName(start.policy) ? explainReason(reason, grade) : undefined;
  return (
    <>
      <h3>
        <Name text={id} />
      </h3>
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
      <MoveList
        count={moveCount}
        listed={largestMoves.map(({ id, size, from, to }) => ({
          id,
          words: `${show(size)}, machine ${from} → ${to}`,
        }))}
      />
    </>
  );
}
