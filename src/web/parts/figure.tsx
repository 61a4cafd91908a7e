import type { VNode } from "preact";

export interface FigureText {
  readonly value: string;
  readonly notes: readonly string[];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** One card in a list of `.figures`. A note that starts with the value reads on from it. */
export function Figure({ name, value, notes }: FigureText & { name: string }): VNode {
  return (
    <div class="card figure">
      <dt>{name}</dt>
      <dd class="value">{value}</dd>
      {notes.map((note) => (
        <dd key={note}>{note.startsWith(`${value} `) ? note.slice(value.length + 1) : capitalised(note)}</dd>
      ))}
    </div>
  );
}
