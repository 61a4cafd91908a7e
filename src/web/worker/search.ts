/** One page of the rows that hold `text`. */
export interface Query {
  readonly text: string;
  readonly skip: number;
  readonly count: number;
}

export interface Found<Row> {
  readonly matches: number;
  /** How many of them have the text as a whole name. */
  readonly exact: number;
  readonly rows: readonly Row[];
}

/**
 * Looks for the query's text, in either case, in the names of each item. Whole names come first, or "m1" would be
 * lost among "m10" to "m199". Only the page's rows are built.
 */
export function search<Item, Row>(
  items: readonly Item[],
  { text, skip, count }: Query,
  namesOf: (item: Item) => readonly (string | undefined)[],
  rowOf: (item: Item, index: number) => Row,
): Found<Row> {
  const wanted = text.toLowerCase();
  const whole: number[] = [];
  const partial: number[] = [];
  items.forEach((item, index) => {
    const names = wanted ? namesOf(item).map((name) => name?.toLowerCase()) : [];
    if (names.includes(wanted)) whole.push(index);
    else if (!wanted || names.some((name) => name?.includes(wanted))) partial.push(index);
  });
  const found = whole.concat(partial);
  const rows = found.slice(skip, skip + count).map((index) => rowOf(items[index], index));
  return { matches: found.length, exact: whole.length, rows };
}
