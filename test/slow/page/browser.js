// Finds and starts the browser, for the tests and for scripts/pictures.js.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((at) => NAMES.map((name) => join(at, name)));

export const BROWSER = (process.env.TIERFIT_BROWSER ? [process.env.TIERFIT_BROWSER] : onPath).find(
  existsSync,
);
export const NO_BROWSER = "found no Chromium. Install it, or set TIERFIT_BROWSER to its path.";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launch() {
  if (!BROWSER) throw new Error(NO_BROWSER);
  return chromium.launch({ executablePath: BROWSER, args: FLAGS });
}
