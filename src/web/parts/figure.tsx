import type { VNode } from "preact";

export interface FigureText {
  readonly name?: string;
  readonly value: string;
  readonly notes: readonly string[];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** One card in a list of `.figures`. */
export function Figure({ name, value, notes }: FigureText): VNode {
  return (
    <div class="card figure">
      <dt>{name}</dt>
      <dd class="value">{value}</dd>
      {notes.map((note) => (
        <dd key={note}>{readingOn(value, note)}</dd>
      ))}
    </div>
  );
}

/** A note that starts with the value does not say it again. */
function readingOn(value: string, note: string): string {
  if (note.startsWith(`${value} `)) return note.slice(value.length + 1).replace(/^\((.*?)\)/, "$1,");
  const [amount, rest] = note.split(` (${value} `);
  if (rest) return rest.replace(")", () => `: ${amount}`);
  return capitalised(note.startsWith(`${value}: `) ? note.slice(value.length + 2) : note);
}
