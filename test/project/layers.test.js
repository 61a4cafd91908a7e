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
