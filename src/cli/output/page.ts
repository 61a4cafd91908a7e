// Writes the page, which the build bundles into one file.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { printable } from "../../model/errors.js";
import { formatRecord } from "../../pair/log.js";
import type { Scheduler } from "../../pair/scheduler.js";
import { type RebalanceReport, reportLines } from "../../show/rebalance-report.js";
import { replaceFile } from "../../store/replace-file.js";
import { explain } from "./system-error.js";
import { warningsSoFar } from "./warnings.js";

type Lines = Iterable<string> | AsyncIterable<string>;

/** Found from the package's root, since this file is at another depth once it is bundled. */
const PAGE = join(createRequire(import.meta.url).resolve("tierfit/package.json"), "../dist/page.html");

/** Both are in src/web/page.html, in this order, and before the bundled code. */
const TITLE = "<title>tierfit</title>";
const PLAN = '<script id="plan" type="application/jsonl">';

/** Lines are gathered into writes of about this many characters. */
const CHUNK = 65_536;

/** The page with no plan inside. Returns its full path. */
export async function writePlayground(file: string | undefined): Promise<string> {
  const path = resolve(file ?? join(await mkdtemp(join(tmpdir(), "tierfit-")), "playground.html"));
  await writePage(path, "none", [], "tierfit");
  return path;
}

/** The page with a pair's plan log inside. */
export function writeReport(file: string, scheduler: Scheduler, title: string): Promise<void> {
  function* log(): Generator<string> {
    yield formatRecord(scheduler.start);
    for (const record of scheduler.records()) yield formatRecord(record);
  }
  return writePage(file, "pair", log(), title);
}

/** The page with a fleet's plan log inside. The log may start from a checkpoint. */
export function writeFleetReport(file: string, log: Lines, title: string): Promise<void> {
  return writePage(file, "fleet", log, title);
}

export function writeRebalanceReport(file: string, report: RebalanceReport, title: string): Promise<void> {
  return writePage(file, "rebalance", reportLines(report), title);
}

async function writePage(file: string, kind: string, lines: Lines, title: string): Promise<void> {
  const page = await readFile(PAGE, "utf8");
  const cut = page.indexOf(PLAN) + PLAN.length;
  const warnings = escaped(JSON.stringify(warningsSoFar().map(printable)));
  async function* parts(): AsyncGenerator<string> {
    let text = page
      .slice(0, cut)
      .replace(TITLE, () => `<title>${escaped(printable(title))}</title>`)
      .replace(/>$/, () => ` data-kind="${kind}" data-warnings="${warnings}">`);
    for await (const line of lines) {
      // Still the same JSON, but with no "<" that could end the element that holds it.
      text += `${line.trimEnd().replaceAll("<", "\\u003c")}\n`;
      if (text.length < CHUNK) continue;
      yield text;
      text = "";
    }
    yield text + page.slice(cut);
  }
  await replaceFile(file, parts()).catch((error: unknown) => {
    throw explain(error, `write ${file}`);
  });
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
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
