// Decimal marks and thousands separators: "1,5", "1,234.5", "1.234,5", "1 234".
import { InputError, quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";

type Mark = "." | ",";

const FULL_WIDTH = /[\uff01-\uff5e]+/g;
const NUMERAL = /\d+(?:[.,]\d+)+/g;
const GROUPED = /(?<![\d.,:])[1-9]\d{0,2}(?:[\p{Zs}'’_]\d{3})+(?![\d:])/gu;
const WITH_POINT = /^(?:\d+|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d+)?$/;
const WITH_COMMA = /^(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?$/;
const WHOLE = /^\d*$/;
const DECIMAL = /^\d*(?:\.\d*)?$/;

/** The decimal marks under which a numeral makes sense: both for "1,234", neither for "1,2,3". */
function marksOf(numeral: string): Mark[] {
  const marks: Mark[] = WITH_POINT.test(numeral) ? ["."] : [];
  return WITH_COMMA.test(numeral) ? [...marks, ","] : marks;
}

function readWith(mark: Mark, numeral: string): string {
  return numeral.replaceAll(mark === "." ? "," : ".", "").replace(",", ".");
}

/** Rewrites each numeral in `text` with a point and no separators, under the mark that `choose` picks. */
export function rewriteNumerals(text: string, choose: (marks: Mark[], numeral: string) => Mark): string {
  if (text.length > LIMITS.amountCharacters) return text;
  const narrow = text.replace(FULL_WIDTH, (run) => run.normalize("NFKC"));
  // A clock has no thousands.
  if (narrow.includes(":")) return narrow.replace(/(?<=:\d\d),(?=\d)/, ".");
  const ungrouped = narrow.replace(GROUPED, (numeral) => numeral.replace(/\D/g, ""));
  return ungrouped.replace(NUMERAL, (numeral) => {
    const marks = marksOf(numeral);
    return marks.length === 0 ? numeral : readWith(choose(marks, numeral), numeral);
  });
}

/** Learns a column's decimal mark from the values that show it, for the values that do not. */
export class DecimalMarks {
  readonly #shown = new Set<Mark>();
  /** The first value that could be read both ways, and how it was. */
  #relied: { mark: Mark; numeral: string; line: number } | undefined;
  /** Values that need no rewriting and can teach nothing new. */
  #routine = WHOLE;

  /** `onDoubt` is told when "1.234" is taken for a decimal only because that is the commoner reading. */
  constructor(
    readonly what: string,
    readonly pointsAreDecimal: boolean,
    readonly onDoubt?: (message: string, line: number) => void,
  ) {}

  /** Learns from a value ahead of its turn. Returns a reading that is good for its form alone. */
  survey(text: string): string {
    if ((this.#shown.has(".") ? DECIMAL : WHOLE).test(text)) return text;
    return rewriteNumerals(text, (marks) => {
      if (marks.length === 1) this.#shown.add(marks[0]);
      return marks[0];
    });
  }

  withPoint(text: string, line: number): string {
    if (this.#routine.test(text)) return text;
    const rewritten = rewriteNumerals(text, (marks, numeral) =>
      marks.length === 1 ? this.#learn(marks[0], numeral) : this.#settle(numeral, line),
    );
    const points = this.#shown.has(".") || this.#relied?.mark === ".";
    this.#routine = points && !this.#shown.has(",") ? DECIMAL : WHOLE;
    return rewritten;
  }

  #learn(mark: Mark, numeral: string): Mark {
    const relied = this.#relied;
    if (relied && relied.mark !== mark) {
      throw new InputError(
        `${this.what} ${quote(numeral)} has another decimal mark than ${quote(relied.numeral)} on line ${relied.line}, ` +
          `which was read as ${readWith(relied.mark, relied.numeral)}. Write both without thousands separators.`,
      );
    }
    this.#shown.add(mark);
    return mark;
  }

  #settle(numeral: string, line: number): Mark {
    const hasPoint = numeral.includes(".");
    if (hasPoint && this.pointsAreDecimal) return ".";
    const whole = numeral.replace(/\D/, "");
    if (this.#shown.size === 2 || (this.#shown.size === 0 && !hasPoint)) {
      const decimal = numeral.replace(",", ".");
      throw new InputError(
        `${this.what} ${quote(numeral)} could be ${whole} or ${decimal}. Write ${whole} or ${decimal}0.`,
      );
    }
    if (this.#shown.size === 0 && !this.#relied) {
      this.onDoubt?.(
        `${this.what} ${quote(numeral)} is read as a decimal. If it means ${whole}, write that.`,
        line,
      );
    }
    const [mark = "."] = this.#shown;
    this.#relied ??= { mark, numeral, line };
    return mark;
  }
}
