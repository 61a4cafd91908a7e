/** One page of the rows that hold `text`. */
export interface Query {
  readonly text: string;
  readonly skip: number;
  readonly count: number;
}

export interface Found<Row> {
  readonly matches: number;
  readonly rows: readonly Row[];
}

/** Looks for the query's text, in either case, in the names of each item. Only the page's rows are built. */
export function search<Item, Row>(
  items: readonly Item[],
  { text, skip, count }: Query,
  namesOf: (item: Item) => readonly (string | undefined)[],
  rowOf: (item: Item, index: number) => Row,
): Found<Row> {
  const wanted = text.toLowerCase();
  const rows: Row[] = [];
  let matches = 0;
  items.forEach((item, index) => {
    if (wanted && !namesOf(item).some((name) => name?.toLowerCase().includes(wanted))) return;
    if (matches++ >= skip && rows.length < count) rows.push(rowOf(item, index));
  });
  return { matches, rows };
}
