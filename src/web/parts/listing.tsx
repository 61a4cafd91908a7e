import type { ComponentChildren, VNode } from "preact";
import { useCallback, useState } from "preact/hooks";
import type { Unit } from "../../model/amount.js";
import { counted, numeral } from "../../model/count.js";
import { showAmount } from "../../show/words.js";
import { useAnswer } from "../remote.js";
import type { Found, Query } from "../worker/search.js";
import { Name } from "./name.js";

export const PAGE_ROWS = 15;

export interface Column<Row> {
  readonly name: ComponentChildren;
  /** "number" aligns right, and "prose" wraps, and "wide" and "wider" are left out where room is short. */
  readonly class?: string;
  readonly cell: (row: Row) => ComponentChildren;
}

export function nameColumn<Row>(name: string, textOf: (row: Row) => string): Column<Row> {
  return { name, cell: (row) => <Name text={textOf(row)} /> };
}

/** Names that lead to a step. */
export function linkColumn<Row extends { readonly step: number }>(
  name: string,
  textOf: (row: Row) => string,
  visit: (step: number) => void,
): Column<Row> {
  const cell = (row: Row): VNode => (
    <button type="button" class="link" onClick={() => visit(row.step)}>
      <Name text={textOf(row)} />
    </button>
  );
  return { name, cell };
}

export function sizeColumn<Row extends { readonly size: string }>(unit: Unit | undefined): Column<Row> {
  return {
    name: "Size",
    class: "number",
    cell: ({ size }) => <span title={size}>{showAmount(size, unit)}</span>,
  };
}

interface Props<Row> {
  readonly class: string;
  readonly title: string;
  /** What a row is. */
  readonly noun: string;
  /** The label of the search box, if there is one. */
  readonly searchLabel: string | undefined;
  /** Must be memoised. */
  readonly find: (query: Query) => Promise<Found<Row>> | Found<Row>;
  readonly columns: readonly (Column<Row> | false)[];
  /** Buttons, or a legend. */
  readonly tools?: ComponentChildren;
  /** What goes above the table. */
  readonly children?: ComponentChildren;
}

/** A table of any length, searched and shown a page at a time. */
export function Listing<Row>({
  title,
  noun,
  searchLabel,
  find,
  tools,
  children,
  ...props
}: Props<Row>): VNode {
  const [{ text, skip }, setQuery] = useState({ text: "", skip: 0 });
  const found = useAnswer(
    useCallback(async () => {
      const page = await find({ text, skip, count: PAGE_ROWS });
      // The list may have become shorter since this page was turned to.
      if (skip > 0 && page.rows.length === 0) setQuery({ text, skip: 0 });
      return { ...page, text, skip };
    }, [find, text, skip]),
  );
  const { matches = 0, exact = 0, rows = [] } = found ?? {};
  const columns = props.columns.filter((column) => column !== false);
  const turn = (label: string, to: number): VNode => {
    const possible = to >= 0 && to < matches;
    return (
      <button
        type="button"
        aria-disabled={!possible}
        onClick={() => possible && setQuery({ text, skip: to })}
      >
        {label}
      </button>
    );
  };
  return (
    <section class={`card ${props.class}`}>
      <header>
        <h2>{title}</h2>
        <span class="buttons">
          {(searchLabel || text) && (
            <input
              type="search"
              aria-label={searchLabel}
              placeholder={searchLabel}
              value={text}
              onInput={(event) => setQuery({ text: event.currentTarget.value, skip: 0 })}
            />
          )}
          {tools}
        </span>
      </header>
      {children}
      <div class="scroll">
        <table>
          <thead>
            <tr>
              {columns.map((column, at) => (
                <th key={at} class={column.class}>
                  {column.name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, line) => (
              <tr key={line}>
                {columns.map((column, at) => (
                  <td key={at} class={column.class}>
                    {column.cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {found && (searchLabel || text) && (
        <footer>
          <output>
            {matches > PAGE_ROWS && `${numeral(found.skip + 1)} to ${numeral(found.skip + rows.length)} of `}
            {counted(matches, found.text ? `matching ${noun}` : noun)}
            {exact > 0 && exact < matches && `, the ${numeral(exact)} exact first`}
          </output>
          {matches > PAGE_ROWS && (
            <span class="buttons">
              {turn("Previous page", skip - PAGE_ROWS)}
              {turn("Next page", skip + PAGE_ROWS)}
            </span>
          )}
        </footer>
      )}
    </section>
  );
}

export function Download(props: { label: string; name: string; content: () => Promise<Blob> }): VNode {
  const save = async (): Promise<void> => {
    const href = URL.createObjectURL(await props.content());
    Object.assign(document.createElement("a"), { href, download: props.name }).click();
    // Some browsers read the address only once the user has chosen a folder.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return (
    <button type="button" onClick={save}>
      {props.label}
    </button>
  );
}
