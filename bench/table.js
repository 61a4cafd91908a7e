// What the parts of the quality benchmark print their figures with.
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const percent = (share, places = 1) => `${(100 * share).toFixed(places)}%`;
export const row = (cells) => `| ${cells.join(" | ")} |`;

export function heading(title, columns) {
  return [title, "", row(columns), row(columns.map(() => "---"))];
}

/** A target's cell. One that is missed fails the run. */
export function target(text, isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? text : `${text}: missed`;
}
