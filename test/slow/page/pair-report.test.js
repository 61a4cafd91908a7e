import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeReport } from "../../../src/cli/output/page.js";
import { createScheduler } from "../../../src/index.js";
import { scratch, tierfit } from "../../support/cli.js";
import { download, eventually, inBrowser, open, press, rowsOf, stacksOf, textOf } from "./harness.js";

const JOBS = [
  { id: "logs", size: 30 },
  { id: "video", size: 100 },
  { id: "train", size: 50, grade: 1 },
];

async function reportOf(options, jobs, title = "jobs") {
  const scheduler = createScheduler(options);
  for (const job of jobs) scheduler.add(job);
  const file = scratch()("plan.html");
  await writeReport(file, scheduler, title);
  return { file, scheduler };
}

inBrowser("the report", () => {
  test("plan --report gives the answer first, and steps through the arrivals", async () => {
    const path = scratch({ "jobs.csv": "id,size,grade\nlogs,30,2\nvideo,100,2\ntrain,50,1\n" });
    const flags = "--capacity 100 --migration 0.75 --policy paper --machines gpu,cpu --report plan.html";
    expect(tierfit(["plan", "jobs.csv", ...flags.split(" ")], { cwd: path() }).status).toBe(0);
    const page = await open(path("plan.html"));
    await textOf(page, ".answer").toMatch(
      /Makespan 100 100% of the promised capacity, 100.*Guarantee 125 1.25 times.*80 on machine 1 \(gpu\) 100 on machine 2 \(cpu\) Moved 30/i,
    );
    await stacksOf(page).toEqual([["logs", "train"], ["video"]]);
    expect(await page.locator(".schedule svg").textContent()).toMatch(/Capacity100.*Guarantee125/);
    expect(await page.locator(".schedule rect[fill='url(#stripes)']").allTextContents()).toEqual([
      "train · 50",
    ]);

    await page.keyboard.press("ArrowLeft");
    await textOf(page, ".story").toMatch(
      /2 of 3 video.*room is made.*B4.*30 of a budget of 75 logs 30, machine 2 → 1/i,
    );
    await page.getByRole("slider").press("ArrowLeft");
    await stacksOf(page).toEqual([[], ["logs"]]);
    await page.getByRole("slider").fill("0");
    await textOf(page, ".story").toContain("Both machines are empty");
    await press(page, "Next move");
    await stacksOf(page).toEqual([["logs"], ["video"]]);

    await page.getByRole("searchbox").fill("LOG");
    await rowsOf(page, ".placements").toEqual([["1", "logs", "30", "ordinary", "1 · gpu", "1"]]);
    await press(page, "logs");
    await textOf(page, ".story").toMatch(/1 of 3 logs/i);
  });

  test("replays a user's own policy, which the page does not have", async () => {
    const policy = () => ({ machine: 1, reason: "greedy" });
    const { file, scheduler } = await reportOf({ policy }, JOBS);
    const page = await open(file);
    await stacksOf(page).toEqual([["logs", "video", "train"], []]);
    await textOf(page, ".answer").toMatch(/180 The optimum is 100 Guarantee None/i);
    await textOf(page, ".story").toContain('The policy gave the reason "greedy"');
    expect(await download(page, "Download log")).toBe(scheduler.save());
  });

  test("keeps hostile ids, names and titles as text", async () => {
    const markup = "</script><img src=x onerror=alert(1)>";
    const ids = [
      markup,
      "<!--<script>",
      "__proto__",
      "007",
      "=1+1",
      "$&$`",
      "two\nlines",
      "\u001b[31m\u202e",
    ];
    const jobs = ids.map((id) => ({ id, size: 1 }));
    const { file, scheduler } = await reportOf({ machines: [markup, "b"] }, jobs, `</title>$&${markup}`);
    const page = await open(file);
    const shown = [...ids.slice(0, -2), "two\\nlines", "\\u001b[31m\\u202e"];
    await eventually(() => page.locator(".placements .link").allTextContents()).toEqual(shown);
    expect(await page.title()).toBe(`</title>$&${markup}`);
    expect(await page.locator("img").count()).toBe(0);
    expect(await download(page, "Download log")).toBe(scheduler.save());
    expect(await download(page, "Download placement")).toContain("\n'=1+1,1,2,");
  });

  test.each([
    ["no jobs", {}, [], /Makespan 0/i],
    ["only size 0", { capacity: 0 }, [{ id: "a", size: 0 }], /Makespan 0/i],
    ["a false capacity", { capacity: 60 }, JOBS, /disproved: job "video".*Guarantee Void/i],
    ["a total that falls short", { total: 400 }, JOBS, /220 of the stated total.*Guarantee 250/i],
    ["sizes past 2^53", {}, [{ id: "a", size: "9007199254740993" }], /Makespan 9,007,199,254,740,993/i],
  ])("shows %s", async (_, options, jobs, answer) => {
    const page = await open((await reportOf(options, jobs)).file);
    await textOf(page, ".answer").toMatch(answer);
    await textOf(page, ".story").toMatch(/Arrival/i);
    expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  });

  test("says so when the log inside has been damaged", async () => {
    const { file } = await reportOf({}, JOBS);
    writeFileSync(file, readFileSync(file, "utf8").replace('"grade":1,"machine":1', '"grade":1,"machine":2'));
    await textOf(await open(file), ".warning").toMatch(/line 4: .*restricted job on machine 2/);
  });

  test("groups 100,000 jobs, and still finds each", async () => {
    const tiny = Array.from({ length: 99_999 }, (_, at) => ({ id: `t${at}`, size: 1 }));
    const options = { capacity: 200_000, policy: "paper" };
    const { file, scheduler } = await reportOf(options, [...tiny, { id: "large", size: 200_000 }]);
    const moved = scheduler.moved.toLocaleString("en-US");
    const page = await open(file);
    await stacksOf(page).toEqual([[`${moved} small jobs`], expect.arrayContaining(["large"])]);
    await page.getByRole("slider").fill("50001");
    await stacksOf(page).toEqual([[], ["50,000 small jobs", "t50000"]]);
    await page.getByRole("searchbox").fill("t999");
    await textOf(page, ".placements output").toBe("1 to 15 of 110 matching jobs, the 1 exact first");
    await press(page, "Next page");
    await textOf(page, ".placements output").toBe("16 to 30 of 110 matching jobs, the 1 exact first");
    expect(await page.locator("*").count()).toBeLessThan(1000);
  });

  test("keeps labels inside their blocks in a wide font, and a long id on one line", async () => {
    const jobs = ["W", "M"].map((letter) => ({ id: `${letter.repeat(150)}-end`, size: 1_234_567 }));
    const page = await open((await reportOf({}, jobs)).file);
    await page.addStyleTag({ content: 'body { font-family: "DejaVu Sans", Verdana }' });
    await page.setViewportSize({ width: 900, height: 900 });
    const widths = (kind) =>
      page
        .locator(`[aria-description=${kind}] > *`)
        .evaluateAll((all) => all.map((one) => one.getBBox().width));
    await eventually(() => widths("labels")).toHaveLength(2);
    await eventually(
      async () => Math.max(...(await widths("labels"))) / Math.min(...(await widths("jobs"))),
    ).toSatisfy((share) => share > 0.8 && share < 1);
    expect((await page.locator(".story h3").boundingBox()).height).toBeLessThan(30);
    await textOf(page, ".story").toContain("Size 1,234,567");
  });

  test("fits a phone, in the dark, in every view", async () => {
    const { file } = await reportOf({ capacity: 100 }, [...JOBS, { id: "x".repeat(500), size: 9 }]);
    const page = await open(file, "", { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
    for (const name of ["Report", "Playground", "Plan", "Guarantee", "Play"]) {
      await page.getByRole("link", { name, exact: true }).click();
      await textOf(page, "nav [aria-current]").toBe(name);
      await page.locator(".chart svg:visible").first().waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(340);
    }
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
      "rgb(18, 22, 28)",
    );
  });
});
