import type { VNode } from "preact";
import { counted } from "../../model/count.js";
import { Name } from "./name.js";

interface Props {
  /** Some of them, each with its size and route in words. */
  readonly listed: readonly { readonly id: string; readonly words: string }[];
  readonly count: number;
}

/** The moves of one step. */
export function MoveList({ listed, count }: Props): VNode {
  return (
    <ul class="moves">
      {count === 0 && <li>No earlier job moves.</li>}
      {listed.map(({ id, words }) => (
        <li key={id}>
          <b>
            <Name text={id} />
          </b>
          <span>{words}</span>
        </li>
      ))}
      {count > listed.length && <li>and {counted(count - listed.length, "more job")}</li>}
    </ul>
  );
}
