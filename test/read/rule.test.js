import fc from "fast-check";
import { expect, test } from "vitest";
import { read, refusal } from "./support.js";

const SEEDED = { seed: 21, numRuns: 200 };
const JOBS = `name,duration,Needs GPU,processors,queue,memory_gb
unit/a,30min,no,8,short,0.5
Integration/b,2h,yes,64,long,16
integration/c,1h,,32.0,Long,2
`;

async function restricted(content, restrict) {
  const { jobs } = await read(content, { restrict });
  return jobs.filter(({ grade }) => grade === 1).map(({ id }) => id.at(-1));
}

test.each([
  ["needs_gpu", "b"],
  ["!Needs GPU", "ac"],
  ["processors>32", "b"],
  ["processors >= 32", "bc"],
  ["processors<32", "a"],
  ["processors==32", "c"],
  ["processors!=32", "ab"],
  ["processors>-1", "abc"],
  ["queue='long'", "bc"],
  ["id~integration", "bc"],
  ["name!~integration", "a"],
  ["size>1h", "b"],
  ["duration<=3600", "ac"],
  ["memory_gb>2", "b"],
  ["memory_gb<600MB", "a"],
])("%s restricts %s", async (rule, ids) => {
  expect((await restricted(JOBS, rule)).join("")).toBe(ids);
});

test.each([
  ["", /is not a rule/],
  [">3", /is not a rule/],
  ["processors>", /is not a rule/],
  ["processors=>3", /is not a rule/],
  ["processors>1 && queue=long", /only one/],
  ["process.exit(1)", /no column "process.exit\(1\)" for --restrict/],
  ["processors", /line 2: "8" in column "processors" is neither yes nor no/],
  ["queue>3", /line 2: column "queue": "short" is not a number/],
  ["duration>1GB", /is a duration, but --restrict compares it with a data size/],
])("%j is refused", async (restrict, message) => {
  expect(await refusal(JOBS, { restrict })).toMatch(message);
});

test("a rule that matches nothing, or displaces a grade column, is reported", async () => {
  expect(await read("id,size,grade\na,1,1", { restrict: "id~.*" })).toMatchObject({
    rows: ["a 1 2"],
    graded: true,
    notices: [
      'jobs: --restrict takes the place of column "grade".',
      'jobs: --restrict "id~.*" matches no job.',
    ],
  });
  expect(await refusal(JOBS, { restrict: "queue=long", grade: "queue" })).toMatch(/Give one of them/);
});

test("a comparison agrees with exact arithmetic", async () => {
  const operators = {
    ">": (a, b) => a > b,
    ">=": (a, b) => a >= b,
    "<": (a, b) => a < b,
    "<=": (a, b) => a <= b,
    "=": (a, b) => a === b,
    "!=": (a, b) => a !== b,
  };
  const cases = [
    fc.bigInt(-(10n ** 20n), 10n ** 20n),
    fc.bigInt(-1n, 1n),
    fc.constantFrom(...Object.keys(operators)),
  ];
  await fc.assert(
    fc.asyncProperty(...cases, async (bound, gap, operator) => {
      const found = await restricted(`id,size,n\na,1,${bound + gap}`, `n${operator}${bound}`);
      expect(found.length === 1).toBe(operators[operator](bound + gap, bound));
    }),
    SEEDED,
  );
});

test("a text match takes its text literally", async () => {
  const text = (maxLength) => fc.string({ unit: fc.constantFrom(..."ab.*(\\$["), minLength: 1, maxLength });
  await fc.assert(
    fc.asyncProperty(text(12), text(2), async (id, part) => {
      const found = await restricted(JSON.stringify([{ id, size: 1 }]), `id~${part}`);
      expect(found.length === 1).toBe(id.includes(part));
    }),
    SEEDED,
  );
});

test("any text is a rule or an input error", async () => {
  const pieces = fc.constantFrom(..."id size queue constructor < > = ! ~ ' 1 h -".split(" "), " ", "\n");
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: pieces, maxLength: 5 }), async (restrict) => {
      const outcome = await read(JOBS, { restrict }).catch((error) => error);
      expect(outcome.name ?? outcome.jobs.length).toBeOneOf(["InputError", 3]);
    }),
    SEEDED,
  );
});
