import { DEFAULT_MACHINES } from "../pair/options.js";
import type { Placement } from "../pair/scheduler.js";

/**
 * The final placement as lines of CSV that a spreadsheet shows as they are and never runs. Machines that the
 * user has named get a column for the name.
 */
export function* placementCsv(
  placements: Iterable<Placement>,
  machines: readonly string[] = DEFAULT_MACHINES,
): Generator<string> {
  const named = machines.join() !== DEFAULT_MACHINES.join();
  const endings = machines.map((name) => (named ? `,${cell(name)}\n` : "\n"));
  yield named ? "id,size,grade,machine,machine_name\n" : "id,size,grade,machine\n";
  for (const { id, size, grade, machine } of placements) {
    yield `${cell(id)},${size},${grade},${machine}${endings[machine - 1]}`;
  }
}

function cell(text: string): string {
  // A leading apostrophe makes a spreadsheet take a formula as text.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
