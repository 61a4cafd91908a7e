import type { VNode } from "preact";
import { numeral } from "../../../model/count.js";
import { printable, quote } from "../../../model/errors.js";
import { explainFleetReason } from "../../../show/reasons.js";
import { showAmount } from "../../../show/words.js";
import { capitalised } from "../../parts/figure.js";
import { MoveList } from "../../parts/move-list.js";
import { Name } from "../../parts/name.js";
import type { LiveFrame, LiveOverview } from "../../worker/fleet/live.js";
import { predicateOf, subjectOf } from "./words.js";

/** One event in words: what happened, what moved, and why. */
export function Story({
  frame: { step, event, credit },
  overview,
}: {
  frame: LiveFrame;
  overview: LiveOverview;
}): VNode {
  const { start, earlier, events } = overview;
  const show = (exact: string): string => showAmount(exact, start.unit);
  return (
    <div class="story" aria-live="polite">
      <p class="eyebrow">
        Event {numeral(earlier + step)} of {numeral(earlier + events)}
      </p>
      {event ? (
        <>
          <h3>
            <Name text={subjectOf(event)} />
          </h3>
          <p>{capitalised(predicateOf(event, start))}.</p>
          <h4>Why</h4>
          <p>{explainFleetReason(event.reason) ?? `The log gives the reason ${quote(event.reason)}.`}</p>
          <h4>Moves</h4>
          <MoveList
            count={event.moveCount}
            listed={event.moves.map(({ id, size, from, to }) => ({
              id,
              words: printable(`${show(size)}, ${from} → ${to}`),
            }))}
          />
          <p class="quiet">
            {event.moveCount > 0 && `This event moved ${show(event.moved)}. `}
            The credit left is {show(credit)}.
          </p>
        </>
      ) : (
        <p>
          {earlier > 0
            ? "The log starts from a checkpoint here. It does not hold the earlier events."
            : "The machines are empty. Nothing has happened yet."}
        </p>
      )}
    </div>
  );
}
