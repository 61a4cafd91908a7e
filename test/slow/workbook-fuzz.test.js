// Number formats and zips made at random, from fixed seeds. Damaged XML is in read-fuzz.test.js.
import { expect, test } from "vitest";
import { numberStyle } from "../../src/read/rows/xlsx/numbers.js";
import { read, workbook } from "../read/support.js";
import { seeded } from "../support/random.js";

const picker = (random) => (items) => items[Math.floor(random() * items.length)];
const orRefusal = (error) => {
  if (error.name !== "InputError") throw error;
};

test("a format may round, group or decorate a number, and no digit is lost", () => {
  const pick = picker(seeded(1));
  const section = () =>
    pick(["", "[Red]", '"$"', "[$€-407] ", "_(* "]) +
    pick(["0", "#,##0", "0.0", "000", "0.00E+00", "# ?/?", "#,##0,", "General"]) +
    pick(["", "_)", '" rows"', "\\ €"]);
  for (let round = 0; round < 3000; round++) {
    const code = pick([section(), `${section()};${section()};"-"`, `[>9]${section()};${section()};@`]);
    const number = pick([0, 7, 0.001234, 1234.5678, 987654321.25]);
    expect(Number(numberStyle(164, code, false).value(String(number))), code).toBe(number);
  }
});

test("any text as a format gives text", () => {
  const pick = picker(seeded(2));
  const pieces = [
    ...'0#?.,;%"\\_*[]:/ -@$Ehmsdyb',
    "[h]",
    "[<5]",
    "[=0]",
    "[$-409]",
    "General",
    '"GB"',
    "AM/PM",
  ];
  for (let round = 0; round < 5000; round++) {
    const code = Array.from({ length: 1 + (round % 9) }, () => pick(pieces)).join("");
    const text = pick(["0", "7", "-1.5", "1e300", "45000.25", "x"]);
    const readAll = () => {
      const { value, label } = numberStyle(164, code, false);
      return value(text) + (label?.(text) ?? "");
    };
    expect(readAll, `${code} of ${text}`).not.toThrow();
  }
});

test("a workbook with a byte changed is refused, warned of, or gives the same jobs", async () => {
  const pick = picker(seeded(3));
  const file = workbook(
    {
      Jobs: [
        ["id", "size"],
        [{ xml: 't="s"><v>0</v>' }, { days: 0.5 }],
        ["b", "2h"],
      ],
    },
    { strings: "<si><t>a</t></si>" },
  );
  const { rows } = await read(file);
  let refused = 0;
  for (let at = 4; at < file.length; at += 3) {
    const outcome = await read(file.with(at, file[at] ^ pick([1, 16, 128, 255]))).catch(orRefusal);
    if (outcome?.notices.length === 0) expect(outcome.rows, `byte ${at}`).toEqual(rows);
    else refused++;
  }
  expect(refused).toBeGreaterThan(file.length / 6);
});
