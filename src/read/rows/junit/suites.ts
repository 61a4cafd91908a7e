// What a JUnit case leaves to its suite: its file, the time of its set-up, and whether it is part of another case.
import { formatAmount, parseAmount, sumOf } from "../../../model/amount.js";
import { counted } from "../../../model/count.js";
import { minus } from "../../../model/fraction.js";
import { columnsNamed } from "../../columns/names.js";
import { measureOf } from "../../columns/quantity.js";
import type { Dialect } from "../../columns/row.js";
import type { Intake } from "../../jobs/intake.js";
import { Records } from "../records.js";

type Attributes = Record<string, string>;

interface Case {
  readonly fields: Attributes;
  readonly line: number;
  /** It ran, but has no time. */
  isUntimed: boolean;
}

interface Suite {
  readonly name: string;
  readonly file: string | undefined;
  readonly time: string;
  readonly project: string | undefined;
  /** Where its cases start among those that wait. */
  readonly first: number;
}

const DIALECT: Dialect = {
  id: "id",
  size: "time",
  measures: new Map([["time", measureOf("s")]]),
  isFixed: true,
  points: "sure",
  total: "never",
};
/** Vitest, Playwright and others name a suite or a class after its file. */
const SOURCE_FILE = /\.([cm]?[jt]sx?|py|rb|php|feature|exs|dart|bats)$/;
/** Other runners' names may hold a slash too, as "GET /users" does. */
const GO_SUBTEST = /^((?:Test|Benchmark|Example|Fuzz)[^\s/]*)\/\S*$/;
/** Such as "ci-runner-7" or "build.example.com", and unlike "firefox" or "Pixel 7". */
const HOST = /^(localhost|[\w-]*[\d.][\w.-]*)$/;
/** Set-up that adds less than this share to the tests' time is not worth a notice. */
const NOTABLE_SET_UP = 0.05;

export class Suites {
  readonly #records: Records;
  /** Timings keep a test's own name, which may repeat, and need no other attributes. */
  readonly #isTimings: boolean;
  readonly #ids = new DistinctIds();
  readonly #open: Suite[] = [];
  /** Cases wait until their outermost suite closes. */
  #waiting: Case[] = [];
  /** Mocha names the file once, on an empty suite that comes before the others. */
  #lastFile: string | undefined;
  #root: Attributes = {};
  #untimed = 0;
  #subtests = 0;
  #testsTook = 0;
  #suitesTook = 0;

  constructor(readonly intake: Intake) {
    const { subject, wanted } = intake.reading;
    this.#isTimings = subject === "timings" && !wanted.id && !wanted.size;
    this.#records = new Records(intake, this.#isTimings ? { ...DIALECT, id: "name" } : DIALECT);
  }

  root(attributes: Attributes): void {
    this.#root = attributes;
  }

  open({ name = "", time = "", file, filepath, hostname }: Attributes): void {
    const own = file || filepath || (SOURCE_FILE.test(name) ? name : undefined);
    if (name === "Root Suite") this.#lastFile = own;
    const inherited = this.#open.at(-1)?.file ?? this.#lastFile;
    const project = hostname && this.#isProject(hostname, name) ? hostname : undefined;
    this.#open.push({ name, time, project, file: own ?? inherited, first: this.#waiting.length });
  }

  add(attributes: Attributes, line: number): void {
    const suite = this.#open.at(-1);
    const { classname = "", name = "", time = "" } = attributes;
    const isUntimed = /^\s*(NaN|undefined|null|-[\d.]+|)\s*$/i.test(time);
    const file = attributes.file || suite?.file || (SOURCE_FILE.test(classname) && classname);
    const fields: Attributes = {
      suite: attributes.suite ?? suite?.name ?? "",
      classname,
      name,
      time: isUntimed ? "0" : time.trim(),
    };
    if (file) fields.file = file;
    if (!this.#isTimings) for (const key in attributes) fields[key] ??= attributes[key];
    else if (attributes.status) fields.status = attributes.status;
    if (this.#isTimings && suite?.project) fields.project = suite.project;
    this.#waiting.push({ fields, line, isUntimed });
  }

  /** The last case did not run. */
  skip(): void {
    const last = this.#waiting.at(-1);
    if (!last || !this.#isTimings) return;
    last.fields.status = "skipped";
    last.isUntimed = false;
  }

  close(): void {
    const { first, time } = this.#open.pop() as Suite;
    const cases = this.#withoutSubtests(this.#waiting.splice(first));
    if (this.#isOneJob(cases)) addSetUp(cases, time, this.#isTimings);
    for (const test of cases) this.#waiting.push(test);
    if (this.#open.length > 0) return;
    const took = this.#isTimings ? 0 : secondsOfAll(cases) || 0;
    this.#testsTook += took;
    this.#suitesTook += Math.max(took, seconds(time) || 0);
    this.#flush();
  }

  end(): void {
    const { reading } = this.intake;
    this.#waiting = this.#withoutSubtests(this.#waiting);
    this.#flush();
    this.#records.end();
    if (this.#untimed > 0)
      reading.notice(`size 0 is given to ${counted(this.#untimed, "test case")} without a time.`);
    if (this.#subtests > 0)
      reading.remark(
        `left out ${counted(this.#subtests, "subtest")}, since a test's time covers its subtests.`,
      );
    if (this.#ids.repeats > 0)
      reading.remark(`#2, #3 and so on are added to ${counted(this.#ids.repeats, "repeated name")}.`);
    const isTimed = reading.subject !== "timings" && reading.info.columns.size === "time";
    if (isTimed && this.#suitesTook > this.#testsTook * (1 + NOTABLE_SET_UP)) {
      const [suites, tests] = [this.#suitesTook, this.#testsTook].map((took) => Number(took.toFixed(3)));
      reading.notice(
        `the suites took ${suites} s, but their tests only ${tests} s. To count the set-up too, use --group suite.`,
      );
    }
  }

  /**
   * Playwright writes its project where others write the computer's name. Like Vitest, it names a suite after its
   * script. But it gives the report an id, and Vitest gives it a name. A merged report may have neither.
   */
  #isProject(hostname: string, suite: string): boolean {
    const { id, name } = this.#root;
    return /\.[cm]?[jt]sx?$/.test(suite) && (id !== undefined || !(name || HOST.test(hostname)));
  }

  #flush(): void {
    for (const { fields, line, isUntimed } of this.#waiting) {
      if (isUntimed) this.#untimed++;
      if (!this.#isTimings) fields.id = this.#ids.next(fullName(fields));
      this.#records.add(fields, line);
    }
    this.#waiting = [];
  }

  /** Go lists a test and then each of its subtests. */
  #withoutSubtests(cases: Case[]): Case[] {
    if (!cases.some(({ fields }) => GO_SUBTEST.test(fields.name))) return cases;
    const byName = new Map(cases.map(({ fields }) => [`${fields.classname} ${fields.name}`, fields]));
    return cases.filter(({ fields }) => {
      const [, name] = GO_SUBTEST.exec(fields.name) ?? [];
      const parent = name && byName.get(`${fields.classname} ${name}`);
      if (!parent) return true;
      // Go stops a test's clock before its parallel subtests start.
      if (seconds(fields.time) > seconds(parent.time)) parent.time = fields.time;
      this.#subtests++;
      return false;
    });
  }

  /** Whether the cases will be summed, so that it does not matter which of them bears the set-up. */
  #isOneJob(cases: readonly Case[]): boolean {
    if (cases.length === 0) return false;
    const { subject, wanted: asked } = this.intake.reading;
    const [{ fields: first }] = cases;
    const names = Object.keys(first);
    const wanted = subject === "timings" ? (first.file ? "file" : "classname") : asked.group?.join();
    const key = wanted === undefined ? "" : names[columnsNamed(names, wanted)[0]];
    return Boolean(first[key]) && cases.every(({ fields }) => fields[key] === first[key]);
  }
}

function fullName({ classname, suite, name, file }: Attributes): string {
  return [(classname || suite).trim(), name.trim()].filter(Boolean).join(".") || file || "test";
}

/** Gives the first case whatever the suite took beyond its cases. */
function addSetUp(cases: readonly Case[], suiteTime: string, isKeptApart: boolean): void {
  // Less than a millisecond is the report's own rounding.
  if (!(seconds(suiteTime) - secondsOfAll(cases) > 0.0009)) return;
  const own = sumOf(cases.map(({ fields }) => plain(fields.time)));
  const setUp = formatAmount(minus(parseAmount(plain(suiteTime), "time"), parseAmount(own, "time")));
  const [{ fields }] = cases;
  fields.time = sumOf([plain(fields.time), setUp]);
  if (isKeptApart) fields["suite set-up"] = sumOf([fields["suite set-up"] ?? 0, setUp]);
}

/** Maven writes 1,234.5. Any other odd form is left to the reader of sizes. */
function plain(time: string): string {
  const text = time.replace(/,(?=.*\.)/g, "");
  return /^\d{1,9}(\.\d{1,30})?(e-\d\d?)?$/i.test(text) ? text : "NaN";
}

function seconds(time: string): number {
  return time.length < 50 ? Number(plain(time)) : Number.NaN;
}

function secondsOfAll(cases: readonly Case[]): number {
  return cases.reduce((sum, { fields }) => sum + seconds(fields.time), 0);
}

/** Retries and parameters repeat a test's name. */
class DistinctIds {
  repeats = 0;
  readonly #uses = new Map<string, number>();

  next(name: string): string {
    let uses = this.#uses.get(name) ?? 0;
    let id = name;
    while (this.#uses.has(id)) id = `${name}#${++uses}`;
    if (id !== name) this.repeats++;
    this.#uses.set(id, 1).set(name, Math.max(uses, 1));
    return id;
  }
}
