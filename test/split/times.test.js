import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readPlainMap } from "../../dist/split/plain-map.js";
import { readReport } from "../../dist/split/reports.js";
import { timesOf } from "../../dist/split/times.js";

/** Each file's seconds, or null. A report is its text, or an object to write as JSON. */
async function secondsOf(files, ...reports) {
  const read = await Promise.all(
    reports.map((report) => readReport(typeof report === "string" ? report : JSON.stringify(report))),
  );
  return timesOf(files, read).map((ticks) => (ticks === undefined ? null : Number(ticks) / 1e6));
}

const junit = (...suites) => `<?xml version="1.0"?>\n<testsuites>${suites.join("")}</testsuites>`;
const suite = (attributes, ...cases) =>
  `<testsuite ${attributes}>${cases.map((own) => `<testcase ${own}/>`).join("")}</testsuite>`;
const jest = (times) => ({
  numTotalTests: 2,
  testResults: times.map(([name, ms]) => ({
    name,
    assertionResults: [],
    startTime: 1700000000000,
    endTime: 1700000000000 + ms,
  })),
});

describe("paths", () => {
  test("match however they are written, even within one report", async () => {
    const report = {
      "/ci/repo/test/a.js": 1,
      "test\\b.js": 2,
      "./test/c.js": 3,
      "d:\\work\\repo\\test\\d.js": 4,
      "test/x/../e.js": 5,
    };
    const files = [..."abcde"].map((name) => `test/${name}.js`);
    expect(await secondsOf(files, report)).toEqual([1, 2, 3, 4, 5]);
  });

  test("match whether an accent is composed or not", async () => {
    expect(await secondsOf(["\u00e9.js", "a\u0300.js"], { "e\u0301.js": 1, "\u00e0.js": 2 })).toEqual([1, 2]);
  });

  test.each(["", "/ci/repo/", "C:\\repo\\", "app/"])(
    "a deleted file under %j lends its time to no namesake",
    async (root) => {
      const times = { "a.js": 1, "b.js": 2, "old/a.js": 50, "old/new.js": 60, "lone.js": 70, "not-b.js": 80 };
      const report = Object.fromEntries(Object.entries(times).map(([file, time]) => [root + file, time]));
      expect(await secondsOf(["a.js", "b.js", "new.js", "sub/lone.js"], report)).toEqual([1, 2, null, null]);
    },
  );

  test("may start below the list's folder, as Playwright's and a package's do", async () => {
    const files = ["a/src/index.js", "a/src/x.js", "b/src/index.js", "b/src/y.js"];
    const reports = [
      { "src/index.js": 1, "src/x.js": 2 },
      { "src/index.js": 3, "src/y.js": 4 },
    ];
    expect(await secondsOf(files, ...reports)).toEqual([1, 2, 3, 4]);
  });

  test("match when the list's folder had another name, as in a container", async () => {
    const report = { "/app/test/a.js": 1, "/app/lib/b.js": 2 };
    expect(await secondsOf(["web/lib/b.js", "web/test/a.js"], report)).toEqual([2, 1]);
  });
});

describe("a test's file is known", () => {
  test("from pytest's ids, whatever their parameters hold", async () => {
    const report = { "t/a.py::test[t/b.py::x]": 1, "t/a.py::K::test": 2, "t/b.py::test": 4 };
    expect(await secondsOf(["t/a.py", "t/b.py"], report)).toEqual([3, 4]);
  });

  test("from the file attribute, the class name or the suite", async () => {
    const report = junit(
      suite('name="cart"', 'classname="cart adds" name="adds" file="a.js" time="1"'),
      suite('name="any"', 'classname="b.js" name="adds" time="2"'),
      suite('name="c.js" time="9"', 'classname="cart" name="adds" time="3"'),
    );
    expect(await secondsOf(["a.js", "b.js", "c.js"], report)).toEqual([1, 2, 9]);
  });

  test.each([
    ["tests/api/test_cart.py", "tests.api.test_cart", "tests.api.test_cart.TestSum.TestEmpty"],
    ["api/test_cart.py", "backend.api.test_cart", "backend.api.test_cart.TestSum"],
    ["core/src/test/java/shop/CartTest.java", "shop.CartTest", "shop.CartTest$Empty"],
    ["test/Shop.Tests/CartTests.cs", "Shop.Tests.CartTests", "Shop.Tests.CartTests+Empty"],
    ["pkg/cart", "example.com/shop/pkg/cart", "example.com/shop/pkg/cart"],
  ])("from the classes in %s", async (file, first, second) => {
    const report = junit(
      suite(
        'name="all"',
        `classname="${first}" name="a" time="1"`,
        `classname="${second}" name="b" time="2"`,
      ),
    );
    expect(await secondsOf([file, "other/test_pay.py"], report)).toEqual([3, null]);
  });

  test("from Jest's JSON, where each project has a row", async () => {
    const report = jest([
      ["/ci/repo/a.test.js", 1500],
      ["/ci/repo/a.test.js", 500],
      ["/ci/repo/b.test.js", 250],
    ]);
    expect(await secondsOf(["a.test.js", "b.test.js"], report)).toEqual([2, 0.25]);
  });
});

describe("a list of single tests or classes", () => {
  const pytest = junit(
    suite(
      'name="pytest"',
      'classname="t.test_web" name="test_get[/a]" time="1"',
      'classname="t.test_web" name="test_get[/a/]" time="2"',
      'classname="t.test_web" name="test_get[//a::b.c]" time="4"',
      'classname="t.test_web.Admin" name="test_get[/a]" time="8"',
      'classname="t.test_web.Admin.Deep" name="test_put" time="16"',
    ),
  );
  const places = [
    "test_get[/a]",
    "test_get[/a/]",
    "test_get[//a::b.c]",
    "Admin::test_get[/a]",
    "Admin::Deep::test_put",
  ];
  const ids = places.map((place) => `t/test_web.py::${place}`);
  const durations = Object.fromEntries(ids.map((id, at) => [`/ci/${id}`, 2 ** at]));

  test.each([pytest, durations])("matches pytest's ids, and sums what one holds (%#)", async (report) => {
    expect(await secondsOf(ids, report)).toEqual([1, 2, 4, 8, 16]);
    expect(await secondsOf(["t/test_web.py::test_get", "t/test_web.py::Admin"], report)).toEqual([7, 24]);
    expect(await secondsOf(["t/test_web.py", ids[1], "t/test_web.py::new"], report)).toEqual([29, 2, null]);
  });

  test("leaves a suite's set-up to the whole file", async () => {
    const report = junit(
      suite('name="pytest" time="10"', 'classname="a" name="x" time="1"', 'classname="a" name="y" time="2"'),
    );
    expect(await secondsOf(["a.py::x", "a.py::y"], report)).toEqual([1, 2]);
    expect(await secondsOf(["a.py"], report)).toEqual([10]);
  });

  test("matches RSpec's examples and lines", async () => {
    const report = {
      "./s/a_spec.rb[1:1:1]": 1,
      "./s/a_spec.rb[1:1:2]": 2,
      "./s/a_spec.rb[1:12]": 4,
      "s/b.feature:9": 8,
    };
    expect(await secondsOf(["s/a_spec.rb", "s/b.feature"], report)).toEqual([7, 8]);
    expect(await secondsOf(["s/a_spec.rb[1:1]", "s/a_spec.rb[1:12]", "s/b.feature:9"], report)).toEqual([
      3, 4, 8,
    ]);
  });

  test.each([
    [
      ["my.shop.Cart", "my.shop.Pay"],
      [3, 4],
    ],
    [
      ["Cart", "Pay"],
      [3, 4],
    ],
    [
      ["my.shop.Cart", "my.shop.Cart$Full"],
      [1, 2],
    ],
    [
      ["my.shop.Pay#pays", "my.shop.Pay.fails", "my.shop.Tax"],
      [4, null, null],
    ],
    [["my.shop"], [7]],
  ])("matches the classes %j", async (list, seconds) => {
    const report = junit(
      suite('name="a"', 'classname="my.shop.Cart$Empty" name="adds()" time="1"'),
      suite('name="b"', 'classname="my.shop.Cart$Full" name="adds()" time="2"'),
      suite('name="c"', 'classname="my.shop.Pay" name="pays()" time="4"'),
    );
    expect(await secondsOf(list, report)).toEqual(seconds);
  });

  test("matches a name that starts with a space", async () => {
    expect(await secondsOf([" a.js"], jest([["/ci/ a.js", 1000]]))).toEqual([1]);
    expect(await secondsOf([" a.js", "a.js", " b.js"], { " a.js": 1, "a.js": 2, "b.js": 3 })).toEqual([
      1, 2, 3,
    ]);
  });
});

describe("packages that have the same path", () => {
  const files = ["apps/api/src/a.js", "apps/web-admin/src/a.js", "apps/web/src/a.js", "src/a.js"];
  const at = (path, tests) => ({ path, format: "json", tests });

  test.each([
    ["apps/*/out/report.json", "src/a.js"],
    ["timings/*/report.json", "src/a.js"],
    ["timings/*/report.json", "/app/src/a.js"],
    ["timings/report-*.json", "a.js"],
  ])("are told apart by %s, naming %s", (pattern, name) => {
    const reports = ["api", "web-admin", "web"].map((own, n) =>
      at(pattern.replace("*", own), [{ name, size: String(n + 1) }]),
    );
    const list = name === "src/a.js" ? files : files.slice(0, 3);
    expect(timesOf(list, reports, expect.unreachable).slice(0, 3)).toEqual([
      1_000_000n,
      2_000_000n,
      3_000_000n,
    ]);
  });

  test("get a warning where nothing tells", () => {
    const doubts = [];
    timesOf(files.slice(0, 3), [at("1.json", [{ name: "src/a.js", size: "1" }])], (doubt) =>
      doubts.push(doubt),
    );
    expect(doubts).toEqual([expect.stringMatching(/taken for "apps\/api\/src\/a.js", but could be/)]);
  });
});

describe("several reports", () => {
  test("give a test its mean, and a file the sum of its tests", async () => {
    const reports = [{ "a.py::x": 1, "a.py::y": 10 }, { "/ci/a.py::x": 3 }, { "a.py::z": 100, "b.py::x": 7 }];
    expect(await secondsOf(["a.py", "b.py"], ...reports)).toEqual([112, 7]);
    expect(await secondsOf(["a.py", "b.py"], ...reports.reverse())).toEqual([112, 7]);
  });

  test.each([
    ['id="" name=""', "v1", "v2", 8],
    ["", "firefox", "Pixel 7", 8],
    ["", "firefox", "firefox", 4],
    ["", "runner-1", "runner-2", 4],
    ['name="vitest tests"', "laptop", "server", 4],
  ])("under <testsuites %s> from %s and %s come to %d", async (root, first, second, seconds) => {
    const report = (host, time) =>
      `<testsuites ${root}>${suite(`name="a.ts" hostname="${host}"`, `classname="a.ts" name="x" time="${time}"`)}</testsuites>`;
    expect(await secondsOf(["a.ts"], report(first, 3), report(second, 5))).toEqual([seconds]);
  });

  test("leave a skipped run out of the mean", async () => {
    const xml = (rest) => `<testsuite name="all"><testcase classname="a.js" name="x" ${rest}</testsuite>`;
    const json = (ms, status) => {
      const report = jest([["/ci/a.js", ms]]);
      report.testResults[0].assertionResults = [{ status: "passed" }, { status }];
      return report;
    };
    const skipped = xml('time="0.5"><skipped/></testcase>');
    for (const reports of [
      [xml('time="20"/>'), skipped, xml('time="40"/>'), xml('time="0.1" status="notrun"/>')],
      [json(30_000, "passed"), json(200, "pending")],
      [{ "a.js": 30 }, { "a.js": 0 }, skipped],
    ]) {
      expect(await secondsOf(["a.js"], ...reports)).toEqual([30]);
    }
    expect(await secondsOf(["a.js"], skipped, skipped)).toEqual([0.5]);
  });

  test("keep apart tests that only share a name", async () => {
    const run = (name, time) => `classname="${name}" name="works" file="a.js" time="${time}"`;
    const reports = [
      junit(suite('name="s"', run("A", 1), run("A", 2))),
      junit(suite('name="s"', run("A", 5), run("B", 10))),
    ];
    expect(await secondsOf(["a.js"], ...reports)).toEqual([14]);
  });

  test("of one run in different formats do not add up", async () => {
    const cases = junit(suite('name="a.js"', 'name="x" time="1"', 'name="y" time="3"'));
    expect(await secondsOf(["a.js"], cases, jest([["/ci/a.js", 4000]]), { "a.js::x": 4 })).toEqual([4]);
  });
});

test("the short way through a plain map gives what the general reader does, or declines", async () => {
  const keys = fc.constantFrom(
    "t/a.js",
    "t/é.js",
    " t/b.js",
    "c.py::x[\\\\]",
    'd.py::y[\\":1]',
    "e/f/g",
    "h::i",
    "size",
  );
  const values = fc.constantFrom("0", "1.5", "2.50", "3e-5", "70", "0.30000000000000004", "-1", '"2m"');
  const maps = fc.array(fc.tuple(keys, values), { minLength: 1, maxLength: 3 });
  const plainly = ({ tests, unit }) => [unit, tests.map(({ name, size }) => [name, Number(size)])];
  let taken = 0;
  await fc.assert(
    fc.asyncProperty(maps, fc.constantFrom("a.json", "knapsack.json"), async (pairs, name) => {
      const bytes = Buffer.from(`{${pairs.map(([key, value]) => `"${key}": ${value}`).join(",\n")}}`);
      const short = readPlainMap(bytes, name);
      if (!short) return;
      taken++;
      expect(plainly(short)).toEqual(
        plainly(await readReport(bytes, { name, onNotice: expect.unreachable })),
      );
    }),
    { numRuns: 200, seed: 1 },
  );
  expect(taken).toBeGreaterThan(30);
});
