// node bench/quality.js DATA_FOLDER [PART...]. How good the placements are on real data; it exits with 1 if a
// target is missed. The part NAME is the function of that name in quality/NAME.js, which yields lines to print.
import { readdirSync } from "node:fs";
import { basename } from "node:path";

const PARTS = readdirSync(new URL("quality", import.meta.url)).map((file) => basename(file, ".js"));

const [folder, ...asked] = process.argv.slice(2);
if (!folder) throw new Error("Name the data's folder: node bench/quality.js FOLDER [PART...]");
if (!asked.every((name) => PARTS.includes(name))) throw new Error(`The parts are ${PARTS.join(", ")}.`);

for (const name of asked.length > 0 ? asked : PARTS) {
  const part = (await import(`./quality/${name}.js`))[name];
  for await (const line of part(folder)) console.log(line);
  console.log();
}
