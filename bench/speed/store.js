// A stored fleet: its writes against the barest durable ones, and its opening after a short and a long history.
import assert from "node:assert";
import { fork } from "node:child_process";
import { once } from "node:events";
import { closeSync, fdatasyncSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import pg from "pg";
import { audit } from "tierfit";
import { openFleet } from "tierfit/store";
import { NO_POSTGRES, POSTGRES, startPostgres } from "../../scripts/postgres.js";
import { seeded } from "../../test/support/random.js";
import { atMost, median } from "./measure.js";

const SELF = fileURLToPath(import.meta.url);
const OPTIONS = { machines: 100 };
const LIVE = 10_000;
const ROUNDS = 7;
const SINGLES = 500;
/** As long as an arrival's record. */
const LINE = "x".repeat(110);

/** Arrivals until `LIVE` jobs are there. From then on, the oldest leaves before each arrival. */
function* life(prefix = "job") {
  const random = seeded(1);
  for (let at = 0; ; at++) {
    if (at >= LIVE) yield { event: "remove", id: `${prefix}-${at - LIVE}` };
    yield { event: "add", id: `${prefix}-${at}`, size: 1 + Math.floor(1000 * random()) };
  }
}
const take = (events, count) => Array.from({ length: count }, () => events.next().value);

async function perSecond(times, work) {
  const start = performance.now();
  for (let at = 0; at < times; at++) await work();
  return (1000 * times) / (performance.now() - start);
}

const rate = (value) => `${Math.round(value).toLocaleString("en")}/s`;
const ratioRow = (what, ratio, least, detail) => [
  what,
  ratio.toFixed(2),
  least ? `at least ${least.toFixed(2)}${ratio >= least ? "" : ": missed"}` : "",
  detail,
];

export async function assertAudited(store, events) {
  const log = [];
  for await (const line of store.log()) log.push(line);
  const result = audit(log);
  assert(result.ok, result.message);
  assert.equal(result.fleet.events, events);
  await store.close();
}

/** The kinds of write alternate, so that a slow moment of the disk's falls on all of them. */
async function* writes({ name, at, bare, hasTargets }) {
  const [store, events] = [await openFleet(at("writes"), OPTIONS), life()];
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const rates = {};
    for (const [kind, write] of Object.entries(bare)) rates[kind] = await perSecond(SINGLES, write);
    rates.single = await perSecond(SINGLES, () => store.apply(events.next().value));
    rates.batch = 100 * (await perSecond(50, () => store.batch(take(events, 100))));
    rounds.push(rates);
  }
  await assertAudited(store, ROUNDS * (SINGLES + 5000));
  const of = (kind) => median(rounds.map((rates) => rates[kind]));
  const eight = await eightWriters(at("eight"));
  const [base, ...others] = Object.keys(bare);
  const row = (what, value, least) =>
    ratioRow(`${name}: ${what}, over ${base}`, value / of(base), hasTargets && least, rate(value));
  yield [`${name}: ${base}`, "", "", rate(of(base))];
  for (const kind of others) yield row(kind, of(kind));
  yield row("single events", of("single"), 1 / 3);
  yield row("events in batches of 100", of("batch"), 10);
  yield row("single events from eight processes", eight);
}

async function eightWriters(where) {
  const store = await openFleet(where, OPTIONS);
  const writers = [..."abcdefgh"].map((name) => fork(SELF, [where, name]));
  const answers = () => Promise.all(writers.map((writer) => once(writer, "message")));
  await answers();
  const start = performance.now();
  for (const writer of writers) writer.send("go");
  await answers();
  const seconds = (performance.now() - start) / 1000;
  await assertAudited(store, 8 * SINGLES);
  return (8 * SINGLES) / seconds;
}

async function* opening({ name, at }) {
  async function grown(where, count) {
    const [store, events] = [await openFleet(where, OPTIONS), life()];
    for (let done = 0; done < count; done += 100) await store.batch(take(events, 100));
    await store.close();
    return where;
  }
  async function timed(where, count) {
    const start = performance.now();
    const store = await openFleet(where);
    const time = performance.now() - start;
    assert.deepEqual(await store.read((fleet) => [fleet.count, fleet.number]), [LIVE, count]);
    await store.close();
    return time;
  }
  const [young, old] = [await grown(at("young"), LIVE), await grown(at("old"), 1e6)];
  const rounds = [];
  for (let round = 0; round < 3 * ROUNDS; round++)
    rounds.push([await timed(young, LIVE), await timed(old, 1e6)]);
  const [short, long] = [0, 1].map((side) => median(rounds.map((times) => times[side])));
  const what = `${name}: opening 10,000 jobs after a million events, over after 10,000`;
  yield atMost(what, long / short, 2, `${long.toFixed(0)} ms against ${short.toFixed(0)} ms`);
}

export async function* inFile(part) {
  const folder = mkdtempSync(join(tmpdir(), "tierfit-"));
  const descriptor = openSync(join(folder, "bare"), "a");
  function append() {
    writeSync(descriptor, LINE);
    fdatasyncSync(descriptor);
  }
  try {
    yield* part({ name: "File", at: (name) => join(folder, name), bare: { "synced appends": append } });
  } finally {
    closeSync(descriptor);
    rmSync(folder, { recursive: true });
  }
}

export async function* inPostgres(part) {
  if (!POSTGRES) return yield ["PostgreSQL", "", "", `skipped: ${NO_POSTGRES}`];
  const server = await startPostgres();
  const client = new pg.Client(server.url());
  const insert = () => client.query("insert into bare (record) values ($1)", [LINE]);
  const bare = {
    "lone inserts": insert,
    "begin, insert, commit": () =>
      client
        .query("begin")
        .then(insert)
        .then(() => client.query("commit")),
  };
  try {
    await client.connect();
    await client.query("create table bare (number bigserial primary key, record text)");
    yield* part({
      name: "PostgreSQL",
      at: (name) => `${server.url()}?fleet=${name}`,
      bare,
      hasTargets: true,
    });
  } finally {
    await client.end();
    await server.stop();
  }
}

export async function* storeWrites() {
  yield* inPostgres(writes);
  yield* inFile(writes);
}

export async function* storeOpening() {
  yield* inPostgres(opening);
  yield* inFile(opening);
}

// One of the eight writers.
if (process.argv[1] === SELF) {
  const [store, events] = [await openFleet(process.argv[2]), life(process.argv[3])];
  process.send("ready");
  await once(process, "message");
  await perSecond(SINGLES, () => store.apply(events.next().value));
  process.send("done");
  await store.close();
}
