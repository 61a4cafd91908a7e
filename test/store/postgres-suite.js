// What only a fleet in PostgreSQL can go through. Every connection is to `server`, or to a listener made here.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { freePort, POSTGRES, startPostgres } from "../../scripts/postgres.js";
import { copyFleet, openFleet, StoreError } from "../../src/store/index.js";
import { ROOT, scratch, tierfit } from "../support/cli.js";
import { expectKept, startWriter } from "./load-suite.js";
import { copies, MACHINES } from "./ruled.js";
import { all, arrivals, expectAudited, expectFixture, newFile, open, saved } from "./support.js";

function poolAt(connectionString, options) {
  const pool = new pg.Pool({ connectionString, ...options }).on("error", () => {});
  onTestFinished(() => pool.end());
  return pool;
}

async function listen(onConnection) {
  const listener = createServer(onConnection).listen(0, "127.0.0.1");
  onTestFinished(() => void listener.close());
  await once(listener, "listening");
  return listener.address().port;
}

export function postgresSuite(server, fresh) {
  const onPort = (url, port) => url.replace(`:${server.port}/`, `:${port}/`);

  async function newDatabase(options = "") {
    const name = `d${randomUUID().slice(0, 8)}`;
    await poolAt(server.url()).query(`create database ${name} ${options}`);
    return server.url(name);
  }

  test("the schema fixture opens whole, goes on, and is the schema that is made today", async () => {
    const [old, made] = [await newDatabase(), await newDatabase()];
    execFileSync(join(POSTGRES, "psql"), [
      "-qXv",
      "ON_ERROR_STOP=1",
      "-f",
      join(ROOT, "test/fixtures/schema-v1.sql"),
      old,
    ]);
    await expectFixture(await open(old, { name: "fixture" }));
    await Promise.all([open(old, { machines: 1 }), open(made, { machines: 1 })]);
    const schemaOf = (url) =>
      execFileSync(join(POSTGRES, "pg_dump"), ["-s", url], { encoding: "utf8" }).replace(/^\\.*/gm, "");
    expect(schemaOf(made)).toBe(schemaOf(old));
  });

  test("stores that start at once make the tables once, and named fleets stay apart", async () => {
    const url = await newDatabase();
    await expect(openFleet(url)).rejects.toThrow(/does not exist/);
    const names = ["a", "a", "A", "'; drop table tierfit_log; --", "é😀", "b", "b", "c"];
    const stores = await Promise.all(names.map((name) => open(url, { name, machines: 2 })));
    await Promise.all(stores.map((store, at) => store.add({ id: `j${at}`, size: 1 })));
    expect(await Promise.all(stores.map((store) => store.read(({ count }) => count)))).toEqual([
      2, 2, 1, 1, 1, 2, 2, 1,
    ]);
    const pool = poolAt(url);
    expect((await pool.query("update tierfit_schema set version = 2")).rowCount).toBe(1);
    await expect(openFleet(url, { name: "a" })).rejects.toThrow(/schema version 2.*Upgrade/);
  });

  test("a caller's pool works when every transaction gets a wiped connection, as behind a pooler", async () => {
    const pool = poolAt(await newDatabase(), {
      max: 1,
      options: "-c default_transaction_isolation=serializable",
    });
    const pooler = {
      totalCount: 1,
      async connect() {
        const client = await pool.connect();
        let isInTransaction = false;
        async function query(config) {
          if (!isInTransaction) await client.query("discard all");
          isInTransaction = /^begin/.test(config.text) || isInTransaction;
          isInTransaction &&= !/(commit|rollback)$/.test(config.text);
          return client.query(config);
        }
        return { query, on() {}, off() {}, release: client.release };
      },
    };
    const stores = [await open(pooler, { machines: 3 }), await open(pool)];
    for (let at = 0; at < 4; at++) await stores[at % 2].batch(arrivals(400, `${at}-`));
    for await (const { number, id } of stores[0].decisions(1598))
      await stores[0].remove(id, { key: `${number}` });
    await stores[0].discard(900);
    await expectAudited(stores[1]);
    await Promise.all(stores.map((store) => store.close()));
    const left =
      "select current_setting('lock_timeout') as timeout, count(*)::int as locks from pg_locks where locktype = 'advisory'";
    expect((await pool.query(left)).rows).toEqual([{ timeout: "0", locks: 0 }]);
    await expect(openFleet(new pg.Client(server.url()))).rejects.toThrow(/pg Pool/);
  });

  test("reading a long log reads each row once, though the planner has no statistics", async () => {
    const pool = poolAt(await newDatabase(), { max: 1 });
    const store = await open(pool, { machines: 1 });
    await pool.query("alter table tierfit_log set (autovacuum_enabled = off)");
    await store.batch([...arrivals(1), ...Array(19_999).fill({ event: "pin", id: "j0" })]);
    // The pool's one connection keeps its counts to itself until this transaction ends.
    const counted = async () =>
      Number(
        (
          await pool.query(
            "select pg_stat_get_xact_tuples_returned('tierfit_log_pkey'::regclass) + pg_stat_get_xact_tuples_returned('tierfit_log'::regclass) as rows",
          )
        ).rows[0].rows,
      );
    await pool.query("begin");
    const before = await counted();
    expect(await all(store.decisions())).toHaveLength(20_000);
    expect(Math.round(((await counted()) - before) / 20_000)).toBe(1);
  });

  test("a database that is not UTF-8 keeps any id", async () => {
    const url = await newDatabase("encoding 'LATIN1' template template0");
    const record = await (await open(url, { machines: [{ name: "機" }] })).add({ id: "é😀", size: 1 });
    expect(await all((await open(url)).decisions())).toEqual([record]);
  });

  test("the PG variables fill in what a URL leaves out, and a role that may only read can show", async () => {
    const url = await newDatabase();
    await (await open(url, { machines: 2 })).add({ id: "acme", size: 1 });
    await poolAt(url).query(
      "create role reader login password 'only'; grant select on all tables in schema public to reader",
    );
    const env = {
      PGHOST: "127.0.0.1",
      PGPORT: server.port,
      PGUSER: "reader",
      PGPASSWORD: "only",
      PGDATABASE: url.split("/").pop(),
    };
    expect(tierfit(["show", "postgres://", "--format", "csv"], { env }).stdout).toMatch(/^acme,1,/m);
    const { stderr } = tierfit(["plan", "--state", "postgres://"], { env, input: "id,size\nb,1\n" });
    expect(stderr).toMatch(/^tierfit: cannot use .*permission denied.*\n$/);
  });

  test("a wrong password, a closed port and a silent listener each give one line, without the password", async () => {
    const silent = await listen((socket) => socket.on("error", () => {}).resume());
    const attempts = [
      [server.url().replace(server.password, `${server.password}x`), /password authentication failed/],
      [server.url().replace(`:${server.password}`, ""), /asks for a password/],
      [onPort(server.url(), await freePort()), /connection refused/],
      [`${onPort(server.url(), silent)}?connect_timeout=1`, /no answer in 1 s/],
      [server.url("absent"), /"absent" does not exist/],
    ];
    for (const [url, why] of attempts) {
      const { status, stderr } = tierfit(["show", url], { env: {}, timeout: 120_000 });
      expect([status, stderr]).toEqual([
        2,
        expect.stringMatching(/^tierfit: cannot connect to fleet "default" at .*\n$/),
      ]);
      expect([why.test(stderr), stderr.includes(server.password)], stderr).toEqual([true, false]);
    }
  });

  test("no output or report holds the password, even where a URL does not belong", async () => {
    const [url, path] = [fresh(), scratch({ jobs: "id,size\na,1\n" })];
    const commands = [
      ["plan", path("jobs"), "--fleet", "2", "--state", url, "--report", path("1")],
      ["rebalance", "--fleet", "3", "--state", url, "--report", path("2")],
      ["show", url, "--report", path("3")],
      ["state", "copy", url, url],
      ["audit", url],
      ["plan", url],
      ["plan", `--stat=${url}`],
      [url],
    ];
    const outputs = commands.map((args) => tierfit(args)).map(({ stdout, stderr }) => stdout + stderr);
    outputs.push(...["1", "2", "3"].map((name) => readFileSync(path(name), "utf8")));
    expect(outputs.filter((text) => text === "" || text.includes(server.password))).toEqual([]);
  });

  test("a writer that cannot get the lock gives up after its wait, while readers carry on", async () => {
    const url = await newDatabase();
    const store = await open(url, { machines: 2, wait: 0.1 });
    const holder = await poolAt(url).connect();
    await holder.query("begin; select from tierfit_fleets for update");
    await expect(store.add({ id: "a", size: 1 })).rejects.toThrow(/in use by another writer/);
    expect(await store.machineOf("a")).toBeUndefined();
    await holder.query("rollback");
    holder.release();
    expect(await store.add({ id: "a", size: 1 })).toMatchObject({ number: 1 });
  });

  test.each([
    ["before the insert arrives", "insert into tierfit_log", false],
    ["before the commit arrives", "commit\0", false],
    ["before the commit is answered", "commit\0", true],
  ])("a connection lost %s leaves memory level with the database", async (_, statement, isDelivered) => {
    let isArmed = false;
    const port = await listen((near) => {
      const far = connect(server.port, "127.0.0.1");
      const cut = () => [near, far].map((socket) => socket.destroy());
      for (const socket of [near, far]) socket.on("error", cut).on("close", cut);
      let isDoomed = false;
      far.on("data", (bytes) => (isDoomed ? cut() : near.write(bytes)));
      near.on("data", (bytes) => {
        isDoomed = isArmed && bytes.includes(statement);
        isArmed &&= !isDoomed;
        if (isDoomed && !isDelivered) cut();
        else far.write(bytes);
      });
    });
    const url = fresh();
    const [direct, store] = [await open(url, { machines: 2 }), await open(onPort(url, port))];
    isArmed = true;
    const error = await store.add({ id: "a", size: 1 }, { key: "k" }).catch((thrown) => thrown);
    expect([error.constructor, /may or may not/.test(error.message)]).toEqual([
      StoreError,
      statement === "commit\0",
    ]);
    expect(await store.read(({ count }) => count)).toBe(isDelivered ? 1 : 0);
    await direct.add({ id: "b", size: 1 });
    expect(await store.add({ id: "a", size: 1 }, { key: "k" })).toMatchObject({
      number: isDelivered ? 1 : 2,
    });
    expect(await saved(store)).toBe(await saved(direct));
  });

  test("a store follows a database that has lost its last write and taken another", async () => {
    const url = await newDatabase();
    const store = await open(url, { machines: 2 });
    await store.batch(arrivals(2));
    await poolAt(url).query("delete from tierfit_log where number = 2");
    await (await open(url)).add({ id: "other", size: 1 });
    expect([await store.machineOf("j1"), await store.machineOf("other")]).toEqual([
      undefined,
      expect.any(String),
    ]);
  });

  test.each([
    ["another name", "drop table tierfit_log, tierfit_fleets, tierfit_schema", "other", /no longer holds/],
    ["its name", "drop table tierfit_log, tierfit_fleets, tierfit_schema", "default", /made again/],
    [
      "its name, in emptied tables",
      "truncate tierfit_log, tierfit_fleets restart identity",
      "default",
      /made again/,
    ],
  ])("a store never writes to a new fleet that has its id and %s", async (_, reset, name, why) => {
    const url = await newDatabase();
    const [idle, store] = [await open(url, { machines: 2 }), await open(url)];
    await store.add({ id: "old", size: 1 });
    await poolAt(url).query(reset);
    const other = await open(url, { name, machines: name === "other" ? 2 : 3 });
    for (const stale of [idle, store, idle, store])
      await expect(stale.add({ id: "x", size: 1 })).rejects.toThrow(why);
    expect(await other.read(({ number }) => number)).toBe(0);
  });

  test("a store carries on in tables that were restored from a dump", async () => {
    const url = await newDatabase();
    const store = await open(url, { machines: 2 });
    await store.batch(arrivals(2));
    const input = execFileSync(join(POSTGRES, "pg_dump"), ["--clean", url]);
    execFileSync(join(POSTGRES, "psql"), ["-qX", url], { input });
    expect(await store.remove("j0")).toMatchObject({ number: 3 });
  });

  test("each write is synchronous, whatever the setting has become, and a stricter one stays", async () => {
    const pool = poolAt(await newDatabase(), { max: 1 });
    const store = await open(pool, { machines: 2 });
    await pool.query(
      "alter table tierfit_log add column sync text default current_setting('synchronous_commit')",
    );
    for (const id of ["on", "off", "remote_apply"]) {
      await pool.query(`set synchronous_commit = ${id}`);
      await store.add({ id, size: 1 });
    }
    const { rows } = await pool.query("select sync from tierfit_log where number > 0 order by number");
    expect(rows.map(({ sync }) => sync)).toEqual(["on", "on", "remote_apply"]);
  });

  test("a server's short statement_timeout cuts short neither a wait nor a read", async () => {
    const url = await newDatabase();
    await open(url, { machines: 2 });
    const holder = await poolAt(url).connect();
    await holder.query(`alter database ${url.split("/").pop()} set statement_timeout = 100`);
    const [writer, reader] = [await open(url), await open(url)];
    await holder.query("begin; lock tierfit_fleets, tierfit_log");
    const calls = Promise.all([writer.add({ id: "a", size: 1 }), reader.machineOf("b")]);
    await holder.query("select pg_sleep(0.5); rollback");
    holder.release();
    expect(await calls).toMatchObject([{ number: 1 }, undefined]);
  });

  test("dbname chooses the database, and a misspelt parameter is not passed over", async () => {
    const [url, told] = [await newDatabase(), []];
    await (await open(url, { machines: 2 })).add({ id: "a", size: 1 });
    const dbname = `?dbname=${url.split("/").pop()}`;
    const store = await open(`${server.url("")}${dbname}&sslmod=require`, {
      onWarning: (text) => told.push(text),
    });
    expect([await store.machineOf("a"), told]).toEqual(["1", [expect.stringMatching(/"sslmod".*sslmode\?/)]]);
    await expect(openFleet(server.url() + dbname)).rejects.toThrow(/another in dbname/);
    await expect(openFleet(`${url}?flet=a`)).rejects.toThrow(/"flet".*fleet=NAME/);
    await expect(openFleet(`${url}?tenant=a`, { strict: true })).rejects.toThrow(/"tenant"/);
  });

  test("a mask for passwords leaves advice, and an @ later in a message", async () => {
    expect(tierfit(["show", server.url().replace(server.password, "a/b")]).stderr).toMatch(
      /write @ as %40, \/ as %2F/,
    );
    const { stderr } = tierfit(["show", server.url().replace("tierfit:", "me%40corp:")]);
    expect(stderr).toMatch(/password authentication failed for user "me@corp"/);
  });

  test("TLS checks the certificate or says how to go on, and a standby can be read though its default is serializable", async () => {
    const [own, path] = [await startPostgres(), scratch()];
    onTestFinished(own.stop);
    await (await open(own.url(), { machines: 2 })).add({ id: "acme", size: 1 });
    const show = (query, env = {}) => tierfit(["show", own.url() + query, "--format", "csv"], { env });
    expect(show("?sslmode=prefer").stderr).toMatch(/^tierfit: .*sslmode=disable\.\n$/);

    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...request.split(" "), "-keyout", path("key"), "-out", path("crt")], {
      stdio: "pipe",
    });
    await poolAt(own.url()).query("checkpoint");
    await own.crash();
    for (const kind of ["key", "crt"]) own.put(`server.${kind}`, readFileSync(path(kind)));
    own.put("postgresql.auto.conf", "ssl = on\ndefault_transaction_isolation = serializable\n");
    own.put("pg_hba.conf", "hostssl all all 127.0.0.1/32 scram-sha-256\n");
    own.put("standby.signal", "");
    await own.start();

    const PGSSLROOTCERT = path("crt");
    for (const shown of [
      show("?sslmode=require", { PGSSLROOTCERT }),
      show("", { PGSSLMODE: "verify-full", PGSSLROOTCERT }),
      show(`?sslrootcert=${PGSSLROOTCERT}`),
      show("?sslmode=no-verify"),
    ]) {
      expect(shown).toMatchObject({ stderr: "", stdout: expect.stringMatching(/^acme,1,/m) });
    }
    expect(show("?sslmode=require").stderr).toMatch(/^tierfit: .*self.signed.*PGSSLROOTCERT.*no-verify\.\n$/);
    expect(show("", { PGSSLROOTCERT }).stderr).toMatch(/^tierfit: .*sslmode=verify-full\.\n$/);
    expect(show("?sslrootcert=absent.crt").stderr).toMatch(/^tierfit: .*absent.crt: no such file.*\n$/);
    const standby = await open(`${own.url()}?sslmode=no-verify`);
    expect(await all(standby.decisions())).toHaveLength(1);
    await expect(standby.remove("acme")).rejects.toThrow(/read-only transaction/);
  });

  test("a crash of the server loses nothing acknowledged, even where commits are lazy by default", async () => {
    const url = await newDatabase();
    await poolAt(url).query(`alter database ${url.split("/").pop()} set synchronous_commit = off`);
    const writers = [..."abcD"].map((name) => startWriter(url, name, 400));
    for (const count of [30, 200]) {
      await Promise.all(writers.map(({ reaches }) => reaches(count)));
      await server.crash();
      await server.start();
    }
    expect(await Promise.all(writers.map(({ exit }) => exit))).toEqual([0, 0, 0, 0]);
    expect(await expectKept(url, writers)).toHaveLength(1600);
  });

  test.each([
    ["a checkpoint", (store) => store.checkpoint()],
    ["a discard", (store) => store.discard(2000)],
  ])("a crash of the server in the middle of %s leaves the log as it was", async (_, work) => {
    const url = await newDatabase();
    const [source, pool] = [await open(newFile(), { machines: MACHINES }), poolAt(url)];
    await source.addAll(copies("t", 5));
    await source.batch(arrivals(2500));
    await source.remove("j0");
    await copyFleet(source, url);
    await pool.query(`create function stall() returns trigger as 'begin perform pg_sleep(300); return new; end' language plpgsql;
      create trigger stall before insert on tierfit_log for each row when (new.part = 3) execute function stall()`);
    const store = await open(url);
    const failure = work(store).catch((error) => error);
    const isStalled = async () =>
      (await pool.query("select from pg_stat_activity where wait_event = 'PgSleep'")).rowCount > 0;
    await vi.waitUntil(isStalled, { timeout: 120_000 });
    await server.crash();
    expect(await failure).toBeInstanceOf(StoreError);
    await server.start();
    expect(await expectAudited(store)).toEqual(await all(source.log()));
  });
}
