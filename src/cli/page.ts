// Writes the page, which the build bundles into one file.
import { createWriteStream } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { formatRecord, type LogRecord } from "../core/log.js";
import type { Scheduler } from "../core/scheduler.js";
import { printable } from "../model/errors.js";

const PAGE = new URL("../../dist/page.html", import.meta.url);

/** Both are in src/web/page.html, in this order, and before the bundled code. */
const TITLE = "<title>tierfit</title>";
const PLAN = '<script id="plan" type="application/jsonl">';

/** The page with no plan inside. */
export async function writePlayground(file: string): Promise<void> {
  await writeFile(file, await readFile(PAGE));
}

/** The page with the scheduler's plan log inside. */
export async function writeReport(file: string, scheduler: Scheduler, title: string): Promise<void> {
  const page = await readFile(PAGE, "utf8");
  const cut = page.indexOf(PLAN) + PLAN.length;
  const text = printable(title).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  function* parts(): Generator<string> {
    yield page.slice(0, cut).replace(TITLE, () => `<title>${text}</title>`);
    yield inertLine(scheduler.start);
    for (const record of scheduler.records()) yield inertLine(record);
    yield page.slice(cut);
  }
  await pipeline(parts, createWriteStream(file));
}

/** Still the same JSON, but with no "<" that could end the element that holds it. */
function inertLine(record: LogRecord): string {
  return `${formatRecord(record).replaceAll("<", "\\u003c")}\n`;
}
