import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { ROOT } from "../../support/cli.js";
import { BROWSER, launch, NO_BROWSER } from "./browser.js";

export const PAGE = join(ROOT, "dist/page.html");

/** Only a failure waits this long, so it can allow for 100,000 jobs on a busy machine. */
const PATIENCE = 120_000;

/** A click waits for two frames, and on an overloaded machine they have failed to come. Nothing else is retried. */
const NO_FRAMES = { count: 1, condition: /visible, enabled and stable\S*\s*$/ };

let browser;

/** As `describe`, with a browser. Without one it skips, unless TIERFIT_REQUIRE_BROWSER=1 makes that a failure. */
export function inBrowser(name, define) {
  const skip = !BROWSER && process.env.TIERFIT_REQUIRE_BROWSER !== "1";
  if (skip) process.stderr.write(`Skipping the tests of ${name}: ${NO_BROWSER}\n`);
  describe.skipIf(skip)(name, { retry: NO_FRAMES }, () => {
    beforeAll(async () => {
      browser = await launch();
    }, PATIENCE);
    afterAll(() => browser?.close(), PATIENCE);
    define();
  });
}

/** Opens a file. The test fails if the page logs anything, throws, opens a dialog or asks for another address. */
export async function open(file, hash = "", options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  page.setDefaultTimeout(PATIENCE);
  const address = pathToFileURL(file).href;
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.context().on("request", (request) => {
    if (!request.url().startsWith("blob:") && !request.url().startsWith(address)) faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address + hash);
  return page;
}

/** An assertion that waits for the page, which answers from a worker. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE, interval: 50 });
}

/** An assertion on the text of the one element on show that matches. */
export function textOf(page, selector) {
  return eventually(async () => (await page.locator(`${selector}:visible`).innerText()).replace(/\s+/g, " "));
}

/** An assertion on a table's body, as rows of cells. */
export function rowsOf(page, selector) {
  const read = (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim()));
  return eventually(() => page.locator(`${selector} tbody tr:visible`).evaluateAll(read));
}

/** An assertion on the names in each machine's stack, from the bottom up. */
export function stacksOf(page) {
  const read = (blocks) => {
    const middle = blocks[0]?.ownerSVGElement.width.baseVal.value / 3;
    const stacks = [[], []];
    for (const block of blocks.toSorted((a, b) => b.y.baseVal.value - a.y.baseVal.value)) {
      stacks[block.x.baseVal.value < middle ? 0 : 1].push(block.textContent.split(" · ")[0]);
    }
    return stacks;
  };
  return eventually(() => page.locator("svg:visible [aria-description=jobs] rect").evaluateAll(read));
}

/** An assertion on the message that belongs to a field marked as wrong. */
export function errorOf(field) {
  const read = (element) =>
    element.ariaInvalid === "true" &&
    document.getElementById(element.getAttribute("aria-describedby")).textContent;
  return eventually(() => field.evaluate(read));
}

/** An assertion on how many columns the skylines have. */
export function columnsOf(page) {
  return eventually(() => page.locator("[aria-description=machines] rect").count());
}

export function box(page, name) {
  return page.getByRole("textbox", { name, exact: true });
}

export async function drop(page, target, name, text) {
  const transferOf = ([name, text]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], name));
    return transfer;
  };
  await target.dispatchEvent("drop", { dataTransfer: await page.evaluateHandle(transferOf, [name, text]) });
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await file.path(), "utf8");
}
