#!/usr/bin/env node
// Starts the command, which scripts/build-command.js has bundled and compiled. Loading it as modules would take a
// short run several times as long as its work. This file is built as CommonJS, which Node starts sooner.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const filename = join(__dirname, "../command/tierfit.js");
// Compiled code fits only the Node that made it. Any other compiles the bundle as it goes.
const compiled = `${filename}.${process.version}-${process.platform}-${process.arch}`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(compiled) ? readFileSync(compiled) : undefined,
});
const { main }: typeof import("./main.js") = script.runInThisContext()(
  createRequire(filename),
  (name: string) => import(name),
  pathToFileURL(filename).href,
);

// Node would end with 0 if the command were left waiting for something that can never come.
const fail = (): void => {
  throw new Error("The command stopped before it had finished.");
};
process.once("beforeExit", fail);
main().then(() => process.off("beforeExit", fail));
