// Writes the page, which the build bundles into one file.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { pathToFileURL } from "node:url";
import { printable } from "../model/errors.js";
import { formatRecord, type LogRecord } from "../pair/log.js";
import type { Scheduler } from "../pair/scheduler.js";
import { explain } from "./files.js";

const PAGE = new URL("../../dist/page.html", import.meta.url);

/** Both are in src/web/page.html, in this order, and before the bundled code. */
const TITLE = "<title>tierfit</title>";
const PLAN = '<script id="plan" type="application/jsonl">';

/** The page with no plan inside. Returns its full path. */
export async function writePlayground(file: string | undefined): Promise<string> {
  const path = resolve(file ?? join(await mkdtemp(join(tmpdir(), "tierfit-")), "playground.html"));
  await writeFile(path, await readFile(PAGE)).catch((error: unknown) => {
    throw explain(error, `write ${path}`);
  });
  return path;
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

/** Whether a browser could be started. It outlives the command. */
export async function openInBrowser(path: string): Promise<boolean> {
  const program = process.env.BROWSER || systemOpener();
  if (!program) return false;
  const child = spawn(program, [pathToFileURL(path).href], { detached: true, stdio: "ignore" });
  try {
    await once(child, "spawn");
  } catch {
    return false;
  }
  child.unref();
  return true;
}

function systemOpener(): string | undefined {
  if (process.platform === "darwin") return "open";
  if (process.platform === "win32") return "explorer";
  return process.env.DISPLAY || process.env.WAYLAND_DISPLAY ? "xdg-open" : undefined;
}
