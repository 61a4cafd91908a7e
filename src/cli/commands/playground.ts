import type { Command } from "commander";
import { withExamples } from "../flags/options.js";
import { print, warn } from "../output/terminal.js";

interface Flags {
  readonly out?: string;
  readonly open: boolean;
}

export function definePlayground(program: Command): void {
  const command = program
    .command("playground")
    .description("try a rebalance, or the two-machine policies, on a page that works offline")
    .option("--out <file>", "where to write the page (default: a temporary folder)")
    .option("--no-open", "only write the page and print its path")
    .action(run);
  withExamples(command, "tierfit playground", "tierfit playground --out tierfit.html --no-open");
}

async function run({ out, open }: Flags): Promise<void> {
  const { openInBrowser, writePlayground } = await import("../output/page.js");
  const path = await writePlayground(out);
  await print([path]);
  if (open && !(await openInBrowser(path))) warn("found no browser to start. Open that file in one.");
}
