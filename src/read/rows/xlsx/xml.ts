// The XML of a workbook's parts.
import { SaxesParser } from "saxes";
import { CHUNK } from "../../bytes/source.js";
import { READ_LIMITS } from "../../reading.js";

/** Excel allows 65,490 styles, of a few elements each. */
const MOST_ELEMENTS = 1_000_000;

export type Attributes = Record<string, string>;

interface Visitor {
  open?(element: string, attributes: Attributes): void;
  /** Only the text of values, which is in an element "v" or "t". */
  text?(text: string, element: string): void;
  close(element: string): void;
}

/** Visits the elements of a part by their local names, and pauses after each chunk. */
export function* walk(part: Uint8Array, visitor: Visitor): Generator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const open: string[] = [];
  parser.on("opentag", ({ name, attributes }) => {
    const element = name.slice(name.indexOf(":") + 1);
    if (open.push(element) > READ_LIMITS.nesting) throw new Error("it nests too deeply");
    visitor.open?.(element, attributes);
  });
  const onText = (text: string): void => {
    const element = open.at(-1);
    // The text in rPh is a guide to pronunciation.
    if (element === "v" || (element === "t" && open.at(-2) !== "rPh")) visitor.text?.(text, element);
  };
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("closetag", () => visitor.close(open.pop() as string));
  parser.on("error", (error) => {
    if (!/disallowed character\.|declaration must be at the start/.test(error.message)) throw error;
  });
  const decoder = new TextDecoder();
  for (let at = 0; at < part.length; at += CHUNK) {
    parser.write(decoder.decode(part.subarray(at, at + CHUNK), { stream: true }));
    yield;
  }
  if (part.length > 0) parser.close();
}

/** Excel writes a character that XML forbids as _x000D_. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Looks up the elements of a small part, by "name" or "parent/name". */
export function elementsOf(part: Uint8Array): (path: string) => Attributes[] {
  const found: [path: string, Attributes][] = [];
  const open: string[] = [];
  Array.from(
    walk(part, {
      open(element, attributes) {
        if (found.push([`/${open.at(-1)}/${element}`, attributes]) > MOST_ELEMENTS)
          throw new Error("it has too many styles or sheets");
        open.push(element);
      },
      close: () => open.pop(),
    }),
  );
  return (path) => found.filter(([full]) => full.endsWith(`/${path}`)).map(([, attributes]) => attributes);
}
