// A list may name single tests as well as files: "cart.py::TestSum::test_empty[0]", "cart_spec.rb[1:2]",
// "cart.feature:12" or "shop.CartTest#adds". Such an id is a file or a class, and then a place within it.
import type { TestTiming } from "../read/index.js";

const SOURCE_FILE =
  /\.([cm]?[jt]sx?|py|rb|php|java|kts?|scala|groovy|clj[cs]?|[cf]s|vb|go|rs|swift|cc?|cpp|exs|erl|dart|lua|pl|t|r|R|sh|bats|feature|robot)$/;

/** A class, a package or a test's own name, as against the name of a file. */
export function isName(text: string): boolean {
  return !text.includes("/") && !SOURCE_FILE.test(text);
}

/** The part of an id that is a path or a class. The rest may hold anything, so it is never tidied. */
export function fileOf(id: string): string {
  if (!id.includes(":") && !id.endsWith("]")) return id;
  const end = id.search(id.endsWith("]") ? /::|(?<=\w)\[/ : /::|(?::\d{1,9}){1,2}$/);
  return end > 0 ? id.slice(0, end) : id;
}

/** The steps of "shop.CartTest$Empty", however its language joins them. */
export function stepsOf(classname: string): string[] {
  return classname.split(/[.$+#\\]|::/);
}

/** A JUnit case's place in its file, as pytest writes it: the classes that follow the file's own name, then its name. */
export function placeOfCase({ classname = "", name }: TestTiming, file: string): string {
  const steps = stepsOf(classname);
  const own = steps.lastIndexOf(stepsOf(file.slice(file.lastIndexOf("/") + 1))[0]);
  const classes = own < 0 || SOURCE_FILE.test(classname) ? [] : steps.slice(own + 1);
  return ["", ...classes, name].join("::");
}

/** A place, and each that holds it: "::Sum::test[0]" is in "::Sum::test", "::Sum" and "", and "[1:2]" in "[1]" and "". */
function* outwardsFrom(place: string): Generator<string> {
  yield place;
  const isNumbered = /^\[[\d:]+\]$/.test(place);
  const steps = isNumbered ? place.slice(0, -1).split(":") : place.replace(/[[(].*/s, "").split("::");
  for (; steps.length > 0; steps.pop()) yield isNumbered ? `${steps.join(":")}]` : steps.join("::");
  yield "";
}

/** The entries of a list, by their files and their names. An entry is known by its position. */
export class Entries {
  readonly files: string[] = [];
  /** For each file: the entry that is the whole of it, and those that are places in it. */
  readonly #wholes: (number | undefined)[] = [];
  readonly #places: (Map<string, number> | undefined)[] = [];
  readonly #names = new Map<string, number>();

  constructor(entries: readonly string[]) {
    const positions = new Map<string, number>();
    entries.forEach((entry, at) => {
      const path = fileOf(entry);
      const file = positions.get(path) ?? this.files.push(path) - 1;
      positions.set(path, file);
      if (path === entry) this.#wholes[file] = at;
      else this.#places[file] = (this.#places[file] ?? new Map()).set(entry.slice(path.length), at);
      if (!SOURCE_FILE.test(path)) this.#names.set(entry, at);
    });
  }

  /** The entry that holds a place in a file most closely. Most lists have only files, and never ask for the place. */
  holding(file: number, placeOf: () => string): number | undefined {
    const places = this.#places[file];
    if (places) for (const place of outwardsFrom(placeOf())) if (places.has(place)) return places.get(place);
    return this.#wholes[file];
  }

  isWhole(entry: number, file: number): boolean {
    return this.#wholes[file] === entry;
  }

  /** The entry that names a JUnit case with no file, as Maven, Gradle, unittest, Cargo and Go do. */
  naming({ classname, name }: TestTiming): number | undefined {
    if (this.#names.size === 0) return undefined;
    const prefixes = classname ? [`${classname}#`, `${classname}.`, `${classname}::`, ""] : [""];
    const names = [name, name.replace(/[[(].*/s, "")];
    return names
      .flatMap((own) => prefixes.map((prefix) => this.#names.get(prefix + own)))
      .find((entry) => entry !== undefined);
  }
}
