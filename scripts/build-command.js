// Bundles src/cli into one script, and compiles it ahead of time. src/cli/launch.ts runs it.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { buildSync } from "esbuild";

const NODE = { bundle: true, platform: "node", target: "node20" };
const BUNDLE = "dist/command/tierfit.js";
/** Every run needs these. The other packages are loaded from node_modules, by the runs that use them. */
const BUNDLED = ["commander"];

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const { outputFiles } = buildSync({
  ...NODE,
  entryPoints: ["src/cli/main.ts"],
  format: "iife",
  globalName: "command",
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
  define: { "import.meta.url": "moduleUrl" },
  write: false,
});
const licences = BUNDLED.map(
  (name) => `/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/\n`,
);
// Code from a cache cannot use import(), so the launcher lends its own.
const code = outputFiles[0].text.replace(/\bimport\(/g, "importModule(");
// Text that is all ASCII needs no decoding, and half the memory.
const source =
  `${licences.join("")}(function (require, importModule, moduleUrl) {${code}return command;\n})`.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

// V8 compiles a function only when it is first called, unless it is told otherwise.
setFlagsFromString("--no-lazy");
const script = new Script(source, { filename: BUNDLE });
setFlagsFromString("--lazy");
mkdirSync("dist/command");
writeFileSync(BUNDLE, source);
writeFileSync(`${BUNDLE}.${process.version}-${process.platform}-${process.arch}`, script.createCachedData());

rmSync("dist/cli", { recursive: true });
buildSync({ ...NODE, entryPoints: ["src/cli/launch.ts"], format: "cjs", outfile: "dist/cli/main.js" });
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
chmodSync("dist/cli/main.js", 0o755);
