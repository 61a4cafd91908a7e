import { expect, test } from "vitest";
import { rebalance } from "../../../src/index.js";
import { scratch } from "../../support/cli.js";
import {
  box,
  download,
  drop,
  errorOf,
  eventually,
  inBrowser,
  open,
  PAGE,
  press,
  rowsOf,
  textOf,
} from "./harness.js";

const JOBS = Array.from({ length: 12 }, (_, at) => ({
  id: `j${at}`,
  size: 10,
  machine: at < 10 ? "a" : "b",
}));
const CSV = `id,size,machine\n${JOBS.map((job) => Object.values(job).join()).join("\n")}`;

/** An assertion on each machine's name and load. */
const loadsOf = (page) =>
  eventually(() =>
    page
      .locator(".machines tbody tr")
      .evaluateAll((rows) =>
        rows.map((row) => `${row.cells[0].textContent.trim()}: ${row.querySelector(".number").textContent}`),
      ),
  );

async function withJobs() {
  const page = await open(PAGE);
  await box(page, "Placement").waitFor();
  await drop(page, page.locator("h1"), "mine.csv", CSV);
  await loadsOf(page).toEqual(["a: 100 → 60", "b: 20 → 60"]);
  return page;
}

inBrowser("the fleet's playground", () => {
  test("follows the budget as it is dragged, typed or picked on the curve", async () => {
    const page = await withJobs();
    await page.getByText("Click to set the budget").waitFor();
    const { x, y, width, height } = await page.getByRole("slider").boundingBox();
    await page.mouse.move(x + width - 5, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + height / 2, { steps: 10 });
    await loadsOf(page).toEqual(["a: 100 → 80", "b: 20 → 40"]);
    await page.mouse.move(x, y + height / 2, { steps: 10 });
    await page.mouse.up();
    await textOf(page, ".answer").toMatch(/Moved 0 Nothing/i);
    await page.getByRole("slider").press("End");
    await loadsOf(page).toEqual(["a: 100 → 60", "b: 20 → 60"]);
    expect(await box(page, "Budget").inputValue()).toBe("");

    await box(page, "Budget").fill("30");
    const { moves } = rebalance(JOBS, { budget: 30 });
    await rowsOf(page, ".move-table").toEqual(moves.map(({ id }, at) => [`${at + 1}`, id, "10", "a → b"]));
    expect((await download(page, "Download moves")).trim().split("\n")).toHaveLength(4);

    const chart = page.locator(".trade-off svg");
    await chart.click({ position: { x: 0.37 * (await chart.boundingBox()).width, y: 100 } });
    await loadsOf(page).toEqual(["a: 100 → 90", "b: 20 → 30"]);
  });

  test("keeps the budget in view beside the plan on a phone", async () => {
    const page = await open(PAGE, "", { viewport: { width: 360, height: 700 } });
    await page.locator(".trade-off svg").scrollIntoViewIfNeeded();
    await page.getByText("Click to set the budget").waitFor();
    const { y } = await page.getByRole("slider").boundingBox();
    expect(y).toSatisfy((top) => top > 0 && top < 100);
  });

  test("adds, drains and edits machines", async () => {
    const page = await withJobs();
    await press(page, "Add one like it");
    await loadsOf(page).toEqual(["a: 100 → 40", "b: 20 → 40", "new-1: 0 → 40"]);
    await page.getByLabel("Drain or add a machine").selectOption("b");
    await press(page, "Drain it");
    await loadsOf(page).toEqual(["a: 100 → 60", "b drained: 20 → 0", "new-1: 0 → 60"]);
    await press(page, "Undo: Add new-1, like a");
    await loadsOf(page).toEqual(["a: 100 → 120", "b drained: 20 → 0"]);
    await press(page, "Undo: Drain b");

    await box(page, "Machines").fill("name,weight\na,1\nb,3");
    await loadsOf(page).toEqual(["a: 100 → 30", "b: 20 → 90"]);
    await box(page, "Machines").fill("a,b,c,d");
    await loadsOf(page).toEqual(["a: 100 → 30", "b: 20 → 30", "c: 0 → 30", "d: 0 → 30"]);
    await drop(page, box(page, "Machines"), "disks.csv", "name,capacity\na,400\nb,200\n");
    await loadsOf(page).toEqual(["a: 100 → 80", "b: 20 → 40"]);
    expect(await page.locator(".file .name").allTextContents()).toEqual(["mine.csv", "disks.csv"]);
  });

  test("puts each message beside its field, and keeps the last good plan", async () => {
    const page = await open(PAGE);
    await rowsOf(page, ".machines").toHaveLength(8);
    await page.getByText("Tolerance, moves and tiers").click();
    for (const [name, bad, message] of [
      ["Placement", "id,size,machine\na,1GB,typo", /"typo" is not in the fleet/],
      ["Machines", "name,capacity\na,lots", /line 2.*"lots"/],
      ["Budget", "5h", /sizes are in bytes, but the budget is in seconds/],
      ["Budget", "-5%", /negative/],
      ["Tolerance", "5", /"5%"/],
      ["Most moves", "1.5", /whole number/],
      ["Tiers", "a,a", /two tiers/],
    ]) {
      const field = box(page, name);
      const good = await field.inputValue();
      await field.fill(bad);
      await errorOf(field).toMatch(message);
      expect(await page.locator(".error").count()).toBe(1);
      await rowsOf(page, ".machines").toHaveLength(8);
      await field.fill(good);
      await errorOf(field).toBe(false);
    }
  });

  test("drains a machine without a pinned job first", async () => {
    const page = await open(PAGE);
    await rowsOf(page, ".machines").toHaveLength(8);
    await press(page, "Drain it");
    await textOf(page, ".machines tbody").toContain("drained");
    expect(await page.locator(".warning, .error").count()).toBe(0);
  });

  test("takes the columns of rules, and blames the field that names a wrong one", async () => {
    const page = await open(PAGE);
    await drop(
      page,
      box(page, "Placement"),
      "mine.csv",
      "id,size,set,cores,machine\nx,1,s,3,a\ny,1,s,3,a\nz,2,t,0,b\n",
    );
    await textOf(page, ".answer").toMatch(/Moved 0 Nothing/i);
    await page.getByText("Replicas, labels and other resources").click();
    await box(page, "Keep apart").fill("set");
    await textOf(page, ".move-table tbody").toContain("a → b required");
    await box(page, "Also level").fill("cores=20%");
    await textOf(page, ".answer").toMatch(/cores: fullest machine 200% → 100%/i);
    for (const [name, bad, message] of [
      ["Also level", "coers", /coers/],
      ["Also level", "cores=lots", /lots/],
      ["Spread", "nothing", /nothing/],
    ]) {
      await box(page, name).fill(bad);
      await errorOf(box(page, name)).toMatch(message);
      await box(page, name).fill("");
    }
  });

  test("runs every example", async () => {
    const page = await open(PAGE);
    await rowsOf(page, ".machines").toHaveLength(8);
    for (const name of (
      await page.getByLabel("Example").locator("option:not([hidden])").allTextContents()
    ).reverse()) {
      const previous = await page.locator(".answer").textContent();
      await page.getByLabel("Example").selectOption(name);
      await eventually(() => page.locator(".answer").textContent()).not.toBe(previous);
      await textOf(page, ".answer").toMatch(/within (the|its) tolerance/);
    }
  });

  test("takes 100,000 jobs on 1,000 machines", async () => {
    const rows = Array.from({ length: 100_000 }, (_, at) => `j${at},${1 + (at % 7)},m${at % 1000}`);
    const page = await open(PAGE);
    await page
      .getByLabel("File of Placement")
      .setInputFiles(scratch({ "big.csv": `id,size,machine\n${rows.join("\n")}` })("big.csv"));
    await textOf(page, ".placements output").toBe("1 to 15 of 100,000 jobs");
    await press(page, "Drain it");
    await textOf(page, ".move-table output").toBe("1 to 15 of 100 moves");
    await textOf(page, ".machines tbody tr:first-child").toMatch(/^m0 drained/);

    // A request that comes while another is being planned takes its place.
    await box(page, "Budget").fill("1%");
    await page.locator(".budget-bar .working").waitFor();
    await box(page, "Budget").fill("7");
    await textOf(page, ".facts").toContain("a budget of 7");
    await page.locator(".budget-bar .working").waitFor({ state: "detached" });
  });
});
