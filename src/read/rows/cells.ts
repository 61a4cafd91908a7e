// Lines of delimited text into cells.
import type Papa from "papaparse";
import { READ_LIMITS } from "../reading.js";
import { type Aligned, boxedCells, wordsIn } from "./aligned.js";

/** Stands for columns aligned with spaces. */
export const SPACES = " ";
/** Stands for a single column, since no line holds a line end. */
export const NO_DELIMITER = "\r";

/** Stands for any line that a box is drawn with. */
export const BOX = "│";

let papa: typeof Papa | undefined;

/** Most job files quote nothing, and start sooner without the parser that quotes need. */
export async function prepareFor(text: string): Promise<void> {
  if (!papa && text.includes('"')) papa = (await import("papaparse")).default;
}

export class Cells {
  /** The line on which the latest row began. */
  line = 0;
  /** What is wrong with the latest row's quotes. */
  fault: string | undefined;
  /** The cells so far of a row whose last cell runs on to the next line. */
  #open: string[] | undefined;
  #openLength = 0;
  #parser: Papa.Parser | undefined;
  /** A quoted cell and the spaces before it, which would hide its quotes from the parser. */
  readonly #padded: RegExp;

  constructor(
    readonly delimiter: string,
    readonly hasQuoting = true,
    /** The columns of a table of spaces, once its header is known. */
    readonly aligned?: Aligned,
  ) {
    this.#padded = new RegExp(`(^|${delimiter.replace(/\W/, "\\$&")}) *("[^"]*(?:""[^"]*)*)`, "g");
  }

  get isOpen(): boolean {
    return this.#open !== undefined;
  }

  /** The row that this line completes, if it does. */
  push(text: string, line: number): string[] | undefined {
    if (this.#open) return this.#continue(this.#open, text);
    this.line = line;
    this.fault = undefined;
    if (this.delimiter === SPACES) return this.aligned?.cells(text) ?? wordsIn(text);
    if (this.delimiter === BOX) return boxedCells(text);
    const cells = this.hasQuoting && text.includes('"') ? this.#parse(text) : split(text, this.delimiter);
    // Under the header of tierfit's own CSV an id is not trimmed later. It writes such spaces in quotes.
    if (text.trimStart()[0] !== '"') cells[0] = cells[0].trim();
    this.#openLength = text.length;
    return this.#open ? undefined : cells;
  }

  #continue(cells: string[], text: string): string[] | undefined {
    const [rest, ...more] = this.#parse(`"${text}`);
    cells[cells.length - 1] += `\n${rest}`;
    for (const cell of more) cells.push(cell);
    this.#openLength += text.length + 1;
    if (this.#open) this.#open = cells;
    return this.#open ? undefined : cells;
  }

  /** Whether a quote has been open for longer than any line may be. */
  get isRunaway(): boolean {
    return this.isOpen && this.#openLength > READ_LIMITS.lineCharacters;
  }

  #parse(line: string): string[] {
    const text = line.includes(' "') ? line.replace(this.#padded, "$1$2") : line;
    // Papa takes a carriage return for no delimiter at all, and a NUL serves as well.
    const delimiter = this.delimiter === NO_DELIMITER ? "\0" : this.delimiter;
    this.#parser ??= new (papa as typeof Papa).Parser({ delimiter, newline: "\n" });
    let { data, errors }: Papa.ParseResult<string[]> = this.#parser.parse(`${text}\n`, 0, false);
    const isOpen = errors.length === 1 && errors[0].code === "MissingQuotes";
    if (isOpen) ({ data } = this.#parser.parse(`${text}"\n`, 0, false));
    else if (errors.length > 0) this.fault = 'text follows a closing quote. Write a quote in a cell as "".';
    const [cells] = data;
    this.#open = isOpen ? cells : undefined;
    return cells;
  }
}

/** As `text.split(delimiter)`, in half the time on short lines. */
function split(text: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = text.indexOf(delimiter); end >= 0; end = text.indexOf(delimiter, start)) {
    cells.push(text.slice(start, end));
    start = end + 1;
  }
  cells.push(text.slice(start));
  return cells;
}
