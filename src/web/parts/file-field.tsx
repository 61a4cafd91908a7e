import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { showAmount } from "../../show/words.js";
import { type Content, LONGEST_TEXT } from "../worker/form.js";
import { Field } from "./fields.js";
import { Name } from "./name.js";

interface Props {
  readonly label: string;
  readonly hint: string;
  readonly rows: number;
  readonly error: string | undefined;
  readonly value: Content;
  readonly onChange: (value: Content) => void;
  /** Whether it also takes a file that is dropped elsewhere on the page. */
  readonly catchAll?: boolean;
}

/** A table that is typed, pasted, chosen or dropped. A file leaves the text as it was. */
export function FileField({ rows, value: { text, file }, onChange, catchAll, ...field }: Props): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onDrop = (event: Event): void => {
      const [dropped] = (event as DragEvent).dataTransfer?.files ?? [];
      if (!dropped || event.defaultPrevented || !holder.current?.offsetParent) return;
      event.preventDefault();
      onChange({ text, file: dropped });
    };
    const target = catchAll ? document : holder.current;
    target?.addEventListener("drop", onDrop);
    return () => target?.removeEventListener("drop", onDrop);
  }, [text, onChange, catchAll]);

  const onPaste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (pasted.length <= LONGEST_TEXT) return;
    event.preventDefault();
    onChange({ text, file: new File([pasted], "pasted text") });
  };
  const onPick = (): void => {
    const input = picker.current as HTMLInputElement;
    if (input.files?.length) onChange({ text, file: input.files[0] });
    // So that the same file can be chosen again, once it is corrected.
    input.value = "";
  };
  return (
    <div ref={holder}>
      <Field {...field}>
        {(control) => (
          <>
            {file ? (
              <output {...control} class="file">
                <b>
                  <Name text={file.name} />
                </b>
                {showAmount(String(file.size), "bytes")}
                <button type="button" onClick={() => onChange({ text, file: undefined })}>
                  Back to the text
                </button>
              </output>
            ) : (
              <textarea
                {...control}
                rows={rows}
                spellcheck={false}
                value={text}
                onInput={(event) => onChange({ text: event.currentTarget.value, file })}
                onPaste={onPaste}
              />
            )}
            <button type="button" class="drop" onClick={() => picker.current?.click()}>
              Choose a file, or drop one here
            </button>
            <input type="file" hidden aria-label={`File of ${field.label}`} ref={picker} onChange={onPick} />
          </>
        )}
      </Field>
    </div>
  );
}
