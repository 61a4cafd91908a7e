import { expect, test } from "vitest";
import { createScheduler } from "../../../src/index.js";
import { workbook } from "../../read/support.js";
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
  stacksOf,
  textOf,
} from "./harness.js";

const choose = (page, name) => page.getByRole("radio", { name, exact: true }).check();

inBrowser("the playground", () => {
  test("runs typed jobs under each knowledge, factor and policy, and downloads the placement", async () => {
    const page = await open(PAGE, "#playground");
    await box(page, "Jobs").fill("id,size\nsmall,2\nlarge,8");
    await box(page, "Capacity").fill("8");
    await stacksOf(page).toEqual([["small"], ["large"]]);
    const trials = ["fit", "paper", "greedy", "first-fit"].map((policy) => {
      const scheduler = createScheduler({ capacity: 8, policy });
      scheduler.add({ id: "small", size: 2 });
      scheduler.add({ id: "large", size: 8 });
      const { makespan, moved, guarantee = "none" } = scheduler.exact;
      return [policy, makespan, "", (makespan / 8).toFixed(3), moved, guarantee];
    });
    await rowsOf(page, ".comparison").toEqual(trials);
    expect(await download(page, "Download placement")).toBe(
      "id,size,grade,machine\nsmall,2,2,1\nlarge,8,2,2\n",
    );

    await choose(page, "paper");
    await stacksOf(page).toEqual([[], ["small", "large"]]);
    await box(page, "Migration factor M").fill("2/3");
    await textOf(page, ".answer").toContain("4/3 (1.3333) times the capacity");
    await choose(page, "total");
    await textOf(page, ".answer").toContain("half the total");
    await choose(page, "nothing");
    await textOf(page, ".answer").toContain("1.6 times the optimum");
    await rowsOf(page, ".comparison").toHaveLength(2);
  });

  test("runs every example", async () => {
    const page = await open(PAGE, "#playground");
    const names = await page.locator("option:not([hidden])").allTextContents();
    expect(names.length).toBeGreaterThan(2);
    let previous = "";
    for (const name of names) {
      await page.getByLabel("Example").selectOption(name);
      await eventually(() => page.locator(".answer").textContent()).not.toBe(previous);
      previous = await page.locator(".answer").textContent();
    }
  });

  test("puts each message beside its field, and keeps what was typed", async () => {
    const page = await open(PAGE, "#playground");
    await page.getByText("Restriction and columns").click();
    for (const [name, bad, message] of [
      ["Jobs", "id,size\na,1\nb,<b>-", /line 3.*"<b>-"/],
      ["Capacity", "lots", /"lots"/],
      ["Capacity", "4GB", /sizes are in seconds, but the capacity is in bytes/],
      ["Migration factor M", "-1", /negative/],
      ["Restrict by rule", "colour=red", /colour/],
      ["Size column", "weight", /weight/],
    ]) {
      const field = box(page, name);
      const good = await field.inputValue();
      await field.fill(bad);
      await errorOf(field).toMatch(message);
      expect(await field.inputValue()).toBe(bad);
      expect(await page.locator(".error").count()).toBe(1);
      await field.fill(good);
      await errorOf(field).toBe(false);
    }
  });

  test("reads a dropped or chosen file, and keeps the text", async () => {
    const page = await open(PAGE, "#playground");
    const typed = await box(page, "Jobs").inputValue();
    await drop(page, box(page, "Jobs"), "dropped.csv", "Name;Duration\n<i>a</i>;1h\nb;90min\n");
    await textOf(page, ".placements table").toMatch(/<i>a<\/i> 1h .* b 1h 30m/);

    const path = scratch({
      "jobs.json": Buffer.from('\ufeff{"é": 5}', "utf16le"),
      "book.xlsx": "PK\u0003\u0004",
      "whole.xlsx": workbook({
        Jobs: [
          ["id", "size"],
          ["noon", { days: 0.5 }],
        ],
      }),
    });
    await page.locator("[type=file]").setInputFiles(path("jobs.json"));
    await textOf(page, ".placements table").toContain("é 5 ordinary");
    await page.locator("[type=file]").setInputFiles(path("whole.xlsx"));
    await textOf(page, ".placements table").toContain("noon 12h");
    await page.locator("[type=file]").setInputFiles(path("book.xlsx"));
    await errorOf(page.locator(".file")).toContain("book.xlsx");
    await press(page, "Back to the text");
    expect(await box(page, "Jobs").inputValue()).toBe(typed);
  });

  test("answers while it computes, and abandons work that is no longer wanted", async () => {
    const page = await open(PAGE, "#playground");
    await textOf(page, ".placements output").toBe("10 jobs");
    const started = page.waitForEvent("worker");
    await box(page, "Jobs").evaluate((field) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text", "7\n".repeat(3_000_000));
      field.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    });
    const ended = (await started).waitForEvent("close");
    await page.getByRole("slider", { name: "Arrival" }).fill("1");
    await textOf(page, ".story").toMatch(/Arrival 1 of 10 /i);
    await textOf(page, ".status").toBe("Working…");
    await page.getByLabel("Example").selectOption("A large job needs room");
    await ended;
    await textOf(page, ".placements output").toBe("2 jobs");
  });

  test("draws the curves, names the ranges and marks the playground's factor", async () => {
    const page = await open(PAGE, "#playground");
    await box(page, "Migration factor M").fill("3.5");
    await page.getByRole("link", { name: "Guarantee" }).click();
    const values = () => page.locator(".value:visible").allTextContents();
    await eventually(values).toEqual(["1.2", "1.25", "1.5"]);
    const labels = await page.locator(".curve text").allTextContents();
    expect(labels).toEqual(expect.arrayContaining(["C", "D", "Algorithm B", "Algorithm A", "M = 3.5"]));
    await textOf(page, ".curve .legend").toContain("1.186");
    await page.getByRole("slider").fill("0.6");
    await eventually(values).toEqual(["1.4", "1.4", "1.625"]);
    await box(page, "Migration factor M").fill("10000");
    await eventually(() => page.locator(".curve text").allTextContents()).toContain("M = 10000");
  });

  test("lets a person move jobs within budget, and beats them", async () => {
    const page = await open(PAGE, "#play");
    await press(page, "On machine 2");
    expect(await page.getByRole("checkbox", { name: "J1" }).isDisabled()).toBe(true);
    await press(page, "On machine 1");
    await stacksOf(page).toEqual([["J2"], ["J1"]]);
    await page.getByRole("checkbox", { name: "J2" }).check();
    await textOf(page, ".budget").toBe("0.5 of a budget of 0.5");
    await press(page, "On machine 1");
    await textOf(page, ".story").toMatch(/Your ratio is 1.25 .*J1 and J2 share a machine/);
    await page.getByRole("img", { name: /An optimal placement: loads (1 and 0.75|0.75 and 1)/ }).waitFor();

    await press(page, "Start again");
    await press(page, "On machine 1");
    await press(page, "On machine 2");
    await textOf(page, ".story h3").toMatch(/J3.*restricted/);
    expect(await page.getByRole("button", { name: "On machine 2" }).isDisabled()).toBe(true);
    await press(page, "Take back");
    await stacksOf(page).toEqual([["J1"], []]);

    await choose(page, "a total of 2");
    await box(page, "Migration factor M").fill("5");
    await press(page, "On machine 2");
    await press(page, "On machine 2");
    await press(page, "Pour all the sand");
    await textOf(page, ".story").toMatch(/Your ratio is 1.18 .*1.186/);
  });
});
