// A cell that lists labels: "ssd t4", "ssd,v100|t4", PostgreSQL's "{ssd,t4}", or JSON.
import { InputError, quote } from "../../model/errors.js";
import { meansNone } from "./row.js";

const SEPARATOR = /[\s,;]+/;

/** JSON keeps a label to the letter. An object gives labels such as "disk=ssd". */
export function labelsIn(cell: string): string[] {
  const json = /^[[{]/.test(cell) ? tryJson(cell) : undefined;
  if (json) {
    const entries = Object.entries(json);
    const odd = entries.find(([, label]) => typeof label === "object");
    if (odd) throw new InputError(`a label is text, not ${quote(odd[1])}.`);
    return entries.map(([key, label]) => (Array.isArray(json) ? String(label) : `${key}=${label}`));
  }
  if (meansNone(cell)) return [];
  const list = /^[[{].*[\]}]$/s.test(cell) ? cell.slice(1, -1).replace(/["']/g, "") : cell;
  const joined = list
    .split("|")
    .map((part) => part.trim())
    .join("|");
  return joined.split(SEPARATOR).filter(Boolean);
}

/** What `labelsIn` reads back as these labels. */
export function labelsCell(labels: readonly string[] = []): string {
  const plain = labels.join(" ");
  return JSON.stringify(labelsIn(plain.replace(/^[[{]/, ""))) === JSON.stringify(labels)
    ? plain
    : JSON.stringify(labels);
}

function tryJson(text: string): object | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
