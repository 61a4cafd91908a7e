import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { printable } from "../../../model/errors.js";
import { Field } from "../../parts/fields.js";
import type { Change } from "../../worker/fleet/draft.js";

interface Props {
  /** The machines of the last good plan. */
  readonly names: readonly string[];
  /** Those that hold a pinned job, and so cannot be emptied. */
  readonly anchored: readonly string[];
  readonly changes: readonly Change[];
  readonly error: string | undefined;
  readonly onChange: (changes: readonly Change[]) => void;
}

/** Adding and draining machines. These lie over the table of machines, which may be a file and stays as it is. */
export function ChangesField({ names, anchored, changes, error, onChange }: Props): VNode {
  const [picked, setPicked] = useState("");
  const drained = changes.flatMap((change) => (change.like === undefined ? change.name : []));
  const pinned = useMemo(() => new Set(anchored), [anchored]);
  const name = names.includes(picked) ? picked : (names.find((name) => !pinned.has(name)) ?? names.at(0));
  const canDrain = name !== undefined && !drained.includes(name) && names.length > drained.length + 1;
  const add = (): void => {
    const taken = new Set([...names, ...changes.map((change) => change.name)]);
    let count = 1;
    while (taken.has(`new-${count}`)) count++;
    onChange([...changes, { name: `new-${count}`, like: name }]);
  };
  const options = useMemo(
    () =>
      names.map((name) => (
        <option key={name} value={name}>
          {printable(name)}
          {pinned.has(name) && " (holds a pinned job)"}
        </option>
      )),
    [names, pinned],
  );
  return (
    <Field label="Drain or add a machine" error={error}>
      {(control) => (
        <>
          <select {...control} value={name} onChange={(event) => setPicked(event.currentTarget.value)}>
            {options}
          </select>
          <span class="buttons">
            <button
              type="button"
              aria-disabled={!canDrain}
              onClick={() => canDrain && onChange([...changes, { name }])}
            >
              Drain it
            </button>
            <button type="button" disabled={name === undefined} onClick={add}>
              Add one like it
            </button>
          </span>
          <ul class="changes">
            {changes.map((change) => {
              const words = printable(
                change.like === undefined
                  ? `Drain ${change.name}`
                  : `Add ${change.name}, like ${change.like}`,
              );
              return (
                <li key={words}>
                  <span>{words}</span>
                  <button
                    type="button"
                    class="link"
                    aria-label={`Undo: ${words}`}
                    onClick={() => onChange(changes.filter((other) => other !== change))}
                  >
                    Undo
                  </button>
                </li>
              );
            })}
          </ul>
        </>
      )}
    </Field>
  );
}
