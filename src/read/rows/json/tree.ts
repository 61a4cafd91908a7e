// A JSON document as written: numbers keep their text, and an object keeps its order and its repeated keys.
// An object for each value would take forty times the memory of the text, so values are only marked in it.
import { printParseErrorCode, visit } from "jsonc-parser";
import { counted } from "../../../model/count.js";
import { quote } from "../../../model/errors.js";
import { READ_LIMITS, type Reading } from "../../reading.js";
import { tooDeep } from "../records.js";

/** Where a value's marks start. */
export type Node = number;

/** A value's marks. END is in the text for a literal, and the node after its last member for a list or object. */
const [START, END, KEY_START, KEY_END, LINE, MARKS] = [0, 1, 2, 3, 4, 5];

export class Tree {
  /** A list of the values at the top level. There may be several, as jq prints them. */
  static readonly ROOT: Node = 0;
  readonly #text: string;
  #marks = new Int32Array(MARKS << 8);

  constructor(chunks: readonly string[], reading: Reading) {
    this.#text = ["[", ...chunks, "\n]"].join("");
    this.#parse(reading);
  }

  kind(node: Node): "list" | "object" | "literal" {
    const first = this.#text[this.#marks[node + START]];
    return first === "[" ? "list" : first === "{" ? "object" : "literal";
  }

  line(node: Node): number {
    return this.#marks[node + LINE];
  }

  /** The name of an object's member. */
  key(node: Node): string {
    return this.#literal(node + KEY_START) as string;
  }

  *members(node: Node): Generator<Node> {
    const end = this.#after(node);
    for (let member = node + MARKS; member < end; member = this.#after(member)) yield member;
  }

  /** The value, with at most `most` members, and then only the first of theirs. */
  plain(node: Node, most = Number.POSITIVE_INFINITY): unknown {
    const kind = this.kind(node);
    if (kind === "literal") return this.#literal(node + START);
    const inner = Number.isFinite(most) ? 1 : most;
    const items: unknown[] = [];
    for (const member of this.members(node)) {
      const value = this.plain(member, inner);
      if (items.push(kind === "list" ? value : [this.key(member), value]) === most) break;
    }
    return kind === "list" ? items : Object.fromEntries(items as [string, unknown][]);
  }

  #after(node: Node): Node {
    return this.kind(node) === "literal" ? node + MARKS : this.#marks[node + END];
  }

  #literal(mark: number): unknown {
    const text = this.#text.slice(this.#marks[mark], this.#marks[mark + 1]);
    if (text[0] === '"') return text.includes("\\") ? JSON.parse(text) : text.slice(1, -1);
    return text[0] > "9" ? JSON.parse(text) : text;
  }

  #parse(reading: Reading): void {
    const text = this.#text;
    const open: Node[] = [];
    let next: Node = Tree.ROOT;
    const put = (offset: number, length: number, line: number): void => {
      if (next > READ_LIMITS.jsonValues * MARKS) {
        throw reading.error(
          `the JSON holds over ${counted(READ_LIMITS.jsonValues, "value")}. Use JSON Lines or CSV.`,
        );
      }
      this.#marks[next + START] = offset;
      this.#marks[next + END] = offset + length;
      this.#marks[next + LINE] = line + 1;
      next += MARKS;
      if (next < this.#marks.length) return;
      const larger = new Int32Array(2 * next);
      larger.set(this.#marks);
      this.#marks = larger;
    };
    const begin = (offset: number, length: number, line: number): void => {
      if (open.push(next) > READ_LIMITS.nesting + 1) throw tooDeep(reading, line + 1);
      put(offset, length, line);
    };
    const end = (): void => {
      this.#marks[(open.pop() as Node) + END] = next;
    };
    visit(
      text,
      {
        onArrayBegin: begin,
        onObjectBegin: begin,
        onArrayEnd: end,
        onObjectEnd: end,
        onObjectProperty: (_name, offset, length) => {
          this.#marks[next + KEY_START] = offset;
          this.#marks[next + KEY_END] = offset + length;
        },
        onLiteralValue: (_value, offset, length, line) => put(offset, length, line),
        onError: (code, offset, length, line) => {
          const fault = printParseErrorCode(code)
            .replace(/\B[A-Z]/g, " $&")
            .toLowerCase();
          if (fault === "comma expected" && open.length === 1) return;
          if (offset >= text.length - 1)
            throw reading.error("the JSON is cut short, or its brackets do not match.");
          throw reading.error(
            `the JSON is broken at ${quote(text.slice(offset, offset + length))}: ${fault}.`,
            line + 1,
          );
        },
      },
      { allowTrailingComma: true },
    );
  }
}
