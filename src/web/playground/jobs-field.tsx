import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { printable } from "../../model/errors.js";
import { showAmount } from "../../show/words.js";
import { Field } from "../parts.js";
import type { Draft } from "../worker/draft.js";

type Jobs = Pick<Draft, "text" | "file">;

interface Props extends Jobs {
  readonly error: string | undefined;
  readonly onChange: (change: Partial<Jobs>) => void;
}

/** Laying out more than this in a text box would freeze the page, so it is held as a file. */
const LONGEST_PASTE = 200_000;

/** Jobs that are typed, pasted, chosen or dropped. A file leaves the text as it was. */
export function JobsField({ text, file, error, onChange }: Props): VNode {
  const picker = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // Anywhere on the page, since a file that missed its target would replace the page and all that was typed.
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const [dropped] = event.dataTransfer.files;
      if (event.type !== "drop" || !dropped) return;
      onChange({ file: dropped });
      location.hash = "playground";
    };
    const listening = new AbortController();
    for (const type of ["dragover", "drop"] as const) addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, [onChange]);

  const onPaste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (pasted.length <= LONGEST_PASTE) return;
    event.preventDefault();
    onChange({ file: new File([pasted], "pasted text") });
  };
  const onPick = (): void => {
    const input = picker.current as HTMLInputElement;
    if (input.files?.length) onChange({ file: input.files[0] });
    // So that the same file can be chosen again, once it is mended.
    input.value = "";
  };
  return (
    <Field label="Jobs" hint="In order of arrival. Grade 1 is restricted to machine 1." error={error}>
      {(control) => (
        <>
          {file ? (
            <output {...control} class="file">
              <b class="id">{printable(file.name)}</b> {showAmount(String(file.size), "bytes")}
              <button type="button" onClick={() => onChange({ file: undefined })}>
                Back to the text
              </button>
            </output>
          ) : (
            <textarea
              {...control}
              rows={11}
              spellcheck={false}
              value={text}
              onInput={(event) => onChange({ text: event.currentTarget.value })}
              onPaste={onPaste}
            />
          )}
          <button type="button" class="drop" onClick={() => picker.current?.click()}>
            Choose a file, or drop one here
          </button>
          <input type="file" hidden ref={picker} onChange={onPick} />
        </>
      )}
    </Field>
  );
}
