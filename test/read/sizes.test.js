import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseQuantity } from "../../src/read/index.js";
import { read, refusal } from "./support.js";

const SEEDED = { seed: 20, numRuns: 300 };
const column = (...cells) => `id;size\n${cells.map((cell, at) => `j${at};${cell}`).join("\n")}`;

describe("parseQuantity", () => {
  test.each([
    ...[
      "1h30m",
      "90min",
      "01:30:00",
      "0-01:30:00",
      "PT1H30M",
      "1.5 hours",
      "1H 30M",
      "0-01:30",
      "5400000ms",
    ].map((text) => [text, "5400", "seconds"]),
    ["1 day, 2:00:00", "93600", "seconds"],
    ["1.02:00:00", "93600", "seconds"],
    ["100:00:00", "360000", "seconds"],
    ["01:02.5", "62.5", "seconds"],
    ["5m", "300", "seconds"],
    ["5M", "5242880", "bytes"],
    ["1.5GiB", "1610612736", "bytes"],
    ["1.5GB", "1500000000", "bytes"],
    ["4.0K", "4096", "bytes"],
    ["4 tb", "4000000000000", "bytes"],
    [" 1e3 ", "1000", undefined],
    ["4/6", "2/3", undefined],
    ["9007199254740993", "9007199254740993", undefined],
  ])("%s is %s", (text, amount, unit) => {
    expect(parseQuantity(text, "capacity")).toEqual({ amount, unit });
  });

  test.each([
    ["12:30", 'capacity "12:30" could be hours:minutes or minutes:seconds. Write 12:30:00 or 00:12:30.'],
    ["-1h", "is negative"],
    ["", "capacity is missing"],
    ["1e999999999", "out of range"],
    ["1e999999999h", "out of range"],
    ["9e299TB", "out of range"],
    [`${"9".repeat(3000)}s`, "over 2500 characters"],
    ...["1h30", "30m1h", "1h1h", "1h4GB", "1GB2MB", "P1M", "PT", "1:60:00", "5x", "NaN", "0x10", "10²"].map(
      (text) => [text, "not a number, a duration or a data size"],
    ),
  ])("%s is refused", (text, message) => {
    expect(() => parseQuantity(text, "capacity")).toThrow(message);
  });

  test("a decimal keeps every digit, however it is written", () => {
    const digits = fc.stringMatching(/^\d{0,45}[1-9]$/);
    fc.assert(
      fc.property(fc.bigInt(0n, 10n ** 45n), digits, (whole, places) => {
        const plain = `${whole}.${places}`;
        const scaled = `${whole}${places}`;
        for (const text of [
          plain,
          `+0${plain}00`,
          `${scaled}e-${places.length}`,
          `${scaled}/1${"0".repeat(places.length)}`,
        ]) {
          expect(parseQuantity(text)).toEqual({ amount: plain });
        }
      }),
      SEEDED,
    );
  });

  test("every way to write a duration agrees with arithmetic", () => {
    const two = (count) => String(count).padStart(2, "0");
    fc.assert(
      fc.property(fc.nat(400), fc.nat(23), fc.nat(59), fc.nat(59), (d, h, m, s) => {
        const clock = `${two(m)}:${two(s)}`;
        const amount = String(((d * 24 + h) * 60 + m) * 60 + s);
        for (const text of [
          `${d}d${h}h${m}m${s}s`,
          `${d} days, ${h} hours, ${m} min ${s} sec`,
          `${d}-${two(h)}:${clock}`,
          `${d * 24 + h}:${clock}`,
          `P${d}DT${h}H${m}M${s}S`,
        ]) {
          expect(parseQuantity(text)).toEqual({ amount, unit: "seconds" });
        }
      }),
      SEEDED,
    );
  });

  test("any text is either refused as input or gives exact text that reads back", () => {
    const pieces = fc.constantFrom(..."0 1 59 007 . , : - / e + h m s M GiB P T D".split(" "), " ", "\n");
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.string({ unit: pieces, maxLength: 6 }), (text) => {
        let amount;
        try {
          ({ amount } = parseQuantity(text));
        } catch (error) {
          outcomes.add("refused");
          expect(error.name).toBe("InputError");
          return;
        }
        outcomes.add("read");
        expect(parseQuantity(amount)).toEqual({ amount });
      }),
      { ...SEEDED, numRuns: 3000 },
    );
    expect(outcomes.size).toBe(2);
  });
});

describe("decimal marks", () => {
  test.each([
    [["1,5", '"1,234.5"', "1.234,5"], "1.5 1234.5 1234.5"],
    [["1 234,5", "1'000", "1,234,567", "１２．５"], "1234.5 1000 1234567 12.5"],
    [["1,234", "2.5"], "1234 2.5"],
    [["1,234", "2,5"], "1.234 2.5"],
    [["1.234", "7", "2,5"], "1234 7 2.5"],
    [["0,125", "1,234"], "0.125 1.234"],
    [["1,5 h", "00:00:01,250"], "5400 1.25"],
  ])("%j", async (cells, sizes) => {
    expect((await read(column(...cells))).sizes.join(" ")).toBe(sizes);
  });

  test("a value that nothing settles is refused with both readings", async () => {
    const message = 'jobs line 2: size "1,234" could be 1234 or 1.234. Write 1234 or 1.2340.';
    expect(await refusal('id,size\na,"1,234"\nb,7')).toBe(message);
    expect(await refusal(column("1,234", "1,5", "2.5"))).toBe(message);
  });

  test("1.234 is a decimal, with a notice among semicolons", async () => {
    expect(await read("id,size\na,1.234")).toMatchObject({ sizes: ["1.234"], notices: [] });
    expect((await read(column("1.234"))).notices).toEqual([expect.stringContaining("If it means 1234")]);
  });

  test("a mark that shows too late to be of use is an error", async () => {
    const message = await refusal(column("1.234", ...Array(10_000).fill(1), "2,5"));
    expect(message).toMatch(/line 10003: size "2,5" has another decimal mark than "1.234" on line 2/);
  });

  test("numbers as each locale prints them read back", async () => {
    const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN");
    await fc.assert(
      fc.asyncProperty(locales, fc.array(fc.nat(), { maxLength: 5 }), async (locale, thousandths) => {
        const sizes = [...thousandths.map((count) => count / 1000), 0.5];
        const result = await read(column(...sizes.map((size) => size.toLocaleString(locale))));
        expect(result.sizes).toEqual(sizes.map(String));
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });
});

describe("units", () => {
  test("durations do not mix with data sizes", async () => {
    expect(await refusal(column("1h", "2GB"))).toMatch(
      /line 3: size "2GB" is a data size, but "1h" on line 2 gives a duration/,
    );
    expect(await refusal("id,seconds\na,2GB")).toMatch(/the column's name gives a duration/);
  });

  test("a plain number takes the unit of the others, with a notice unless it is 0", async () => {
    expect(await read(column("90", "1h"))).toMatchObject({
      sizes: ["90", "3600"],
      unit: "seconds",
      notices: [expect.stringContaining("line 2: sizes without a unit are read as seconds")],
    });
    expect(await read(column("0", "1K"))).toMatchObject({ unit: "bytes", notices: [] });
  });

  test("5M is minutes in a column of times", async () => {
    expect((await read("id,duration\na,5M")).sizes).toEqual(["300"]);
  });
});
