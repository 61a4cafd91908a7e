import { existsSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { counted } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import { ClusterError } from "../../../systems/errors.js";
import { Client, type OpenSearchConnection } from "../../../systems/opensearch/client.js";
import {
  fetchOpenSearch,
  LISTING_NAMES,
  type OpenSearchListings,
} from "../../../systems/opensearch/listings.js";
import { type OpenSearchPlan, planOpenSearch } from "../../../systems/opensearch/plan.js";
import { outliveReader, showProgress } from "../../output/terminal.js";
import { noteWarning } from "../../output/warnings.js";
import { present } from "../rebalance/output.js";
import { apply, waitForEarlierMoves } from "./apply.js";
import { filesLike, numbered, readJson, readText, writeJsonFiles } from "./folder.js";
import { type ClusterFlags, optionsOf, taskOf } from "./task.js";

interface Flags extends ClusterFlags {
  readonly save?: string;
  readonly apply?: boolean;
  readonly wait?: number;
  readonly timeout?: number;
}

const BALANCER = [
  "the cluster's own balancer is on. It may undo moves, between waves too, to even out each index's shard counts.",
  'To turn it off: PUT _cluster/settings {"persistent":{"cluster.routing.rebalance.enable":"none"}}',
];

/** `system` begins the names of the environment's variables. */
export async function runOpenSearch(cluster: string, flags: Flags, system: string): Promise<void> {
  const options = optionsOf(flags);
  const connection = /^https?:/i.test(cluster) ? await connectionTo(cluster, flags, system) : undefined;
  if (flags.apply && !connection)
    throw new InputError("--apply needs the cluster's URL, from http:// or https://.");
  if (!flags.apply && flags.wait !== undefined) throw new InputError("--wait goes with --apply.");
  if (flags.apply || flags.report !== undefined) outliveReader();
  const name = connection ? new Client(connection).label : cluster;

  const listings = await (connection ? list(connection, flags, system) : readSaved(cluster));
  if (flags.save !== undefined) {
    await writeJsonFiles(
      flags.save,
      LISTING_NAMES.map((listing) => [`${listing}.json`, listings[listing]]),
    );
  }
  showProgress("Planning");
  const plan = planOpenSearch(listings, options);
  if (flags.apply && plan.balancerIsOn && plan.waves.length > 0) noteWarning(BALANCER.join(" "));
  const task = taskOf(name, plan, factsOf(name, plan, flags, connection !== undefined));
  if (flags.out !== undefined) await writeWaves(flags.out, plan);
  await present(task, plan.result, flags);
  if (connection && flags.apply) await apply(connection, plan, flags);
}

async function connectionTo(url: string, { timeout }: Flags, system: string): Promise<OpenSearchConnection> {
  const [username, password, apiKey, ca] = ["USERNAME", "PASSWORD", "API_KEY", "CA"].map(
    (name) => process.env[`${system}_${name}`] || undefined,
  );
  return { url, username, password, apiKey, timeout, ca: ca && (await readText(ca)) };
}

async function list(
  connection: OpenSearchConnection,
  flags: Flags,
  system: string,
): Promise<OpenSearchListings> {
  try {
    showProgress("Listing the cluster");
    if (flags.apply) await waitForEarlierMoves(connection, flags.wait);
    return await fetchOpenSearch(connection);
  } catch (error) {
    if (!(error instanceof ClusterError)) throw error;
    if (error.status === 401)
      error.message += ` Set ${system}_USERNAME and ${system}_PASSWORD, or ${system}_API_KEY.`;
    if (error.message.endsWith("that CA.")) error.message += ` Name its file in ${system}_CA.`;
    throw error;
  }
}

async function readSaved(folder: string): Promise<OpenSearchListings> {
  // It is not repeated, since it may be a mistyped URL with a password in it.
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new InputError(
      "the cluster is neither a URL, from http:// or https://, nor a folder that --save wrote.",
    );
  }
  const listings: Partial<Record<keyof OpenSearchListings, unknown>> = {};
  for (const name of LISTING_NAMES) listings[name] = await readJson(join(folder, `${name}.json`));
  return listings as OpenSearchListings;
}

/** The waves of an earlier plan go first, or they would be sent with these. */
async function writeWaves(folder: string, { waves }: OpenSearchPlan): Promise<void> {
  for (const file of await filesLike(folder, /^wave-\d+\.json$/)) await rm(file);
  await writeJsonFiles(
    folder,
    waves.map((body, at) => [`wave-${numbered(at, waves.length)}.json`, body]),
  );
}

function factsOf(name: string, plan: OpenSearchPlan, flags: Flags, isLive: boolean): string[][] {
  const { jobs, options, waves, balancerIsOn } = plan;
  const read = [
    "Read",
    `${name}: ${counted(jobs.length, "shard")}, counting replicas, on ${counted(options.machines.length, "data node")}`,
  ];
  if (waves.length === 0 || flags.tradeOff) return [read];
  const written = `${flags.out}: send each file to POST _cluster/reroute in order, once the last one's moves have ended`;
  const next = `nothing has moved. ${isLive ? "--apply carries this out, and " : ""}--out FOLDER writes the waves`;
  return [
    read,
    ...(flags.out === undefined ? [] : [["Written", written]]),
    ...(balancerIsOn && !flags.apply ? BALANCER.map((line, at) => [at === 0 ? "Balancer" : "", line]) : []),
    ...(flags.apply || flags.out !== undefined ? [] : [["Next", next]]),
  ];
}
