// One suite against both stores, and then what only a database can go through.
import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, describe } from "vitest";
import { NO_POSTGRES, POSTGRES, startPostgres } from "../../scripts/postgres.js";
import { commandSuite } from "../store/command-suite.js";
import { librarySuite } from "../store/library-suite.js";
import { loadSuite } from "../store/load-suite.js";
import { postgresSuite } from "../store/postgres-suite.js";
import { releasedSuite } from "../store/released-suite.js";
import { rulesSuite } from "../store/rules-suite.js";
import { newFile } from "../store/support.js";

if (!POSTGRES && process.env.TIERFIT_REQUIRE_POSTGRES) throw new Error(NO_POSTGRES);

describe("in a file", () => {
  commandSuite(newFile);
  loadSuite(newFile);
  releasedSuite(newFile);
});

describe.skipIf(!POSTGRES)("in PostgreSQL", () => {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startPostgres()), 120_000);
  afterAll(() => server.stop?.(), 120_000);
  const fresh = () => `${server.url()}?fleet=${randomUUID()}`;

  librarySuite(fresh);
  rulesSuite(fresh);
  commandSuite(fresh);
  loadSuite(fresh);
  releasedSuite(fresh);
  postgresSuite(server, fresh);
});
