import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

/** From the bottom up. The linter forbids cycles. */
const LAYERS = [
  ["model"],
  ["partition"],
  ["rebalance"],
  ["pair", "fleet"],
  ["either"],
  ["index.ts", "index.js"],
  ["read", "store", "lab"],
  ["split", "systems", "show"],
  ["cli", "web", "vitest"],
];
const topOf = (path) => path.split(sep)[0];
const layerOf = (path) => LAYERS.findIndex((names) => names.includes(topOf(path)));

const imports = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [
      ...readFileSync(join(ROOT, "src", file), "utf8").matchAll(
        /(?:\} from |^import (?:.* from )?|\bimport\()"([^"]+)"/gm,
      ),
    ].map(([, name]) => ({
      file,
      name,
      target: name.startsWith(".") ? join(dirname(file), name) : undefined,
    })),
  );
const local = imports.filter(({ target }) => target);

test("every file is in a layer, and imports point down", () => {
  expect(local.length).toBeGreaterThan(200);
  expect(imports.filter(({ file }) => layerOf(file) < 0)).toEqual([]);
  expect(
    local.filter(({ file, target }) => topOf(file) !== topOf(target) && layerOf(target) >= layerOf(file)),
  ).toEqual([]);
});

/** The members of each cycle in a graph, which is given as pairs. */
function inCycles(edges) {
  const next = new Map();
  for (const [from, to] of edges) next.set(from, (next.get(from) ?? new Set()).add(to));
  return [...next.keys()].filter((start) => {
    const reached = new Set(next.get(start));
    for (const node of reached) for (const other of next.get(node) ?? []) reached.add(other);
    return reached.has(start);
  });
}

test("no files or folders of one folder import each other, not even for a type", () => {
  expect(inCycles(["ab", "bc", "ca", "cd"])).toEqual(["a", "b", "c"]);
  // An import joins the two entries of the folder in which the paths part.
  const edges = local.map(({ file, target }) => {
    const paths = [file, target].map((path) => path.replace(/\.(tsx?|js)$/, ".").split(sep));
    const depth = paths[0].findIndex((name, at) => name !== paths[1][at]);
    return paths.map((path) => path.slice(0, depth + 1).join("/"));
  });
  expect(inCycles(edges)).toEqual([]);
});

test("the library and the lab import no package and no Node module", () => {
  const isPure = (file) => layerOf(file) < layerOf("lab") || topOf(file) === "lab";
  expect(imports.filter(({ file, target }) => !target && isPure(file))).toEqual([]);
});

test.each(["pair", "fleet"])(
  "the %s's audit shares only amounts, the log's format and the optimum with the rest",
  (setting) => {
    const allowed =
      /^((pair|fleet).(audit|log|job)\b|partition|model.(amount|errors|fleet|fraction|limits|log-lines)\.js)/;
    const own = local.filter(({ file }) => file.startsWith(join(setting, "audit")));
    expect(own.length).toBeGreaterThan(0);
    expect(own.filter(({ target }) => !allowed.test(target))).toEqual([]);
  },
);
