import type { Placement } from "./scheduler.js";

/** The final placement as lines of CSV that a spreadsheet shows as they are and never runs. */
export function* placementCsv(placements: Iterable<Placement>): Generator<string> {
  yield "id,size,grade,machine\n";
  for (const { id, size, grade, machine } of placements) yield `${cell(id)},${size},${grade},${machine}\n`;
}

function cell(text: string): string {
  // A leading apostrophe makes a spreadsheet take a formula as text.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
