/** With commas between the thousands. `toLocaleString` would load locale data, a tenth of a short run's time. */
export function numeral(count: number | string): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;
}
