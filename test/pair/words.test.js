import { expect, test } from "vitest";
import { showAmount, showExactly } from "../../src/show/words.js";

test.each([
  ["0", "seconds", "0s"],
  ["0.0000025", "seconds", "2.5 µs"],
  ["0.0003232", "seconds", "0.32 ms"],
  ["0.01234", "seconds", "12.3 ms"],
  ["0.99999", "seconds", "1s"],
  ["12.3456", "seconds", "12.35s"],
  ["59.9999", "seconds", "1m"],
  ["28200", "seconds", "7h 50m"],
  ["126320429", "seconds", "1,462d 1h"],
  ["0", "bytes", "0 B"],
  ["999999", "bytes", "1 MB"],
  ["163250000000", "bytes", "163.3 GB"],
  ["1234567", undefined, "1,234,567"],
  ["1234.56789", undefined, "1,234.56789"],
  ["123456789012345678901", undefined, "123,456,789,012,345,678,901"],
  ["2/3", undefined, "2/3"],
  ["100000/3", undefined, "~33,333.3"],
  ["0.30000000000000004", undefined, "~0.3"],
])("%s (%s) reads as %s", (exact, unit, text) => {
  expect(showAmount(exact, unit)).toBe(text);
});

test("showExactly adds the exact amount only where digits were lost", () => {
  expect(showExactly("28200", "seconds")).toBe("7h 50m");
  expect(showExactly("28200.4", "seconds")).toBe("7h 50m (exactly 28200.4 seconds)");
  expect(showExactly("1500000001", "bytes")).toBe("1.5 GB (exactly 1500000001 bytes)");
});
