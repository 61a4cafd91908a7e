import type { VNode } from "preact";
import { printable } from "../../model/errors.js";

/** Long ids often differ only at the end, so that much of one always shows. */
const TAIL = 7;

/** An id or a machine's name on one line, with its middle left out if need be. */
export function Name({ text }: { text: string }): VNode {
  const shown = printable(text);
  const letters = [...shown];
  const cut = letters.length > 2 * TAIL ? -TAIL : letters.length;
  return (
    <bdi class={cut < 0 ? "name long" : "name"} title={shown}>
      <span>{letters.slice(0, cut).join("")}</span>
      {cut < 0 && <span>{letters.slice(cut).join("")}</span>}
    </bdi>
  );
}
