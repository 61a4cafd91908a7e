// Levels the files in any number of folders of unequal capacity, such as the disks of a file server.
//
//   node level-folders.mjs /mnt/a=4TB /mnt/b=8TB /mnt/c=8TB --secure /mnt/a [--move]
//
// It prints the plan, and carries it out only with --move. A file with "confidential" in its path may be only in a
// --secure folder. An interruption loses no file: run the same command again. Run one at a time, while nothing else
// writes to the folders.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { parseArgs } from "node:util";
import { rebalance } from "tierfit";
import { parseQuantity } from "tierfit/read";

const USAGE = "Usage: node level-folders.mjs FOLDER=CAPACITY... [--secure FOLDER]... [--move]";

/** In the receiving folder, during a move: the copy being made, and a note of what it is a copy of. */
const PARTIAL = ".tierfit-partial";
const NOTE = ".tierfit-moving";

function realFolder(path) {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${path} is not a folder.`);
  return fs.realpathSync.native(path);
}

/** A machine is named by its folder's real path, so neither the order of the arguments nor a link can confuse two. */
function machinesOf(args, secureArgs) {
  const secure = secureArgs.map(realFolder);
  const machines = args.map((arg) => {
    const [, path, capacity] = /^(.+)=(.+)$/s.exec(arg) ?? [];
    if (!path) throw new Error(`Give ${arg} a capacity, like ${arg}=4TB.`);
    const { amount, unit = "bytes" } = parseQuantity(capacity, "capacity");
    if (unit !== "bytes") throw new Error(`${capacity} is a time. Write a capacity like 500MB or 4TB.`);
    const name = realFolder(path);
    return { name, tier: secure.includes(name) ? 1 : 2, capacity: amount };
  });
  const names = machines.map(({ name }) => name);
  if (names.length < 2) throw new Error(`Give two or more folders, like /mnt/a=4TB /mnt/b=8TB.\n${USAGE}`);
  for (const [at, name] of names.entries()) {
    const outer = names.find((other, place) => place !== at && join(name, sep).startsWith(join(other, sep)));
    if (outer) throw new Error(`${name} is the same folder as ${outer}, or inside it.`);
  }
  const stray = secure.find((name) => !names.includes(name));
  if (stray) throw new Error(`--secure ${stray} is not one of the folders.`);
  return machines;
}

function* entriesOf(folder, inside = "") {
  for (const entry of fs.readdirSync(join(folder, inside))) {
    const name = join(inside, entry);
    if (name === PARTIAL || name === NOTE) continue;
    const stat = fs.lstatSync(join(folder, name));
    yield { folder, name, stat };
    if (stat.isDirectory()) yield* entriesOf(folder, name);
  }
}

function jobsIn(folders) {
  const entries = folders.flatMap((folder) => [...entriesOf(folder)]);
  const uses = new Map();
  for (const { name } of entries) uses.set(name, (uses.get(name) ?? 0) + 1);
  const notFolders = new Set(entries.filter(({ stat }) => !stat.isDirectory()).map(({ name }) => name));
  const isBlocked = (name) => name !== "." && (notFolders.has(name) || isBlocked(dirname(name)));
  return entries
    .filter(({ stat }) => stat.isFile())
    .map(({ folder, name, stat }) => ({
      id: join(folder, name),
      size: stat.size,
      machine: folder,
      grade: /confidential/i.test(name) ? 1 : 2,
      // A move would part it from its hard links, replace something, or follow a link out of the folder.
      pinned: stat.nlink > 1 || uses.get(name) > 1 || isBlocked(dirname(name)),
    }));
}

function sync(path) {
  const descriptor = fs.openSync(path, "r");
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

async function digestOf(path) {
  const hash = createHash("sha256");
  for await (const chunk of fs.createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

/** Makes `target` as private as `source`, and likewise the folders above it. */
function makeFolder(source, target) {
  if (fs.existsSync(target)) return;
  makeFolder(dirname(source), dirname(target));
  fs.mkdirSync(target, { mode: fs.statSync(source).mode });
  sync(dirname(target));
}

/** The copy appears whole or not at all. The original stays until `finishMove`. */
function startMove({ id: source, from, to }) {
  const name = relative(from, source);
  const [target, partial] = [join(to, name), join(to, PARTIAL)];
  if (fs.lstatSync(target, { throwIfNoEntry: false })) throw new Error(`${target} is in the way.`);
  const { atime, mtime, uid, gid } = fs.statSync(source);
  fs.writeFileSync(join(to, NOTE), JSON.stringify({ from, name }), { flush: true });
  fs.copyFileSync(source, partial);
  fs.utimesSync(partial, atime, mtime);
  if (process.getuid?.() === 0) fs.chownSync(partial, uid, gid);
  sync(partial);
  makeFolder(dirname(source), dirname(target));
  fs.renameSync(partial, target);
  sync(dirname(target));
}

/** Removes the original of a move into `folder`, if the copy is there and is the same. */
async function finishMove(folder, folders) {
  const note = join(folder, NOTE);
  if (!fs.existsSync(note)) return;
  const { from, name } = JSON.parse(fs.readFileSync(note, "utf8") || "{}");
  // The disks may have been mounted elsewhere since, so the note counts only if it still leads to two real files.
  const paths = from !== folder && folders.includes(from) ? [join(from, name), join(folder, name)] : [];
  const [source, target] = paths.filter(
    (path) => fs.existsSync(path) && fs.realpathSync.native(path) === path,
  );
  if (target && source !== target && (await digestOf(source)) === (await digestOf(target))) fs.rmSync(source);
  fs.rmSync(join(folder, PARTIAL), { force: true });
  fs.rmSync(note);
}

async function main() {
  const flag = { type: "boolean" };
  const options = { secure: { type: "string", multiple: true }, move: flag, help: flag };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const machines = machinesOf(positionals, values.secure ?? []);
  const folders = machines.map(({ name }) => name);
  if (values.move) for (const folder of folders) await finishMove(folder, folders);
  const jobs = jobsIn(folders);
  const secret = jobs.find(({ grade }) => grade === 1);
  if (secret && !values.secure) throw new Error(`${secret.id} is confidential. Name a --secure folder.`);

  const plan = rebalance(jobs, { machines, tiers: 2 });
  const full = ({ level }) => `${Math.round(100 * Number(level.split("/").reduce((a, b) => a / b)))}%`;
  for (const { name, before, after } of plan.machines) {
    console.log(`${name}: ${full(before)} full, then ${full(after)}`);
  }
  // In this order, no folder is ever taken over its capacity.
  for (const move of plan.moves) {
    console.log(`${move.id} -> ${move.to}`);
    if (!values.move) continue;
    startMove(move);
    await finishMove(move.to, folders);
  }
  if (plan.moves.length === 0) console.log("Nothing to move.");
  else if (!values.move) console.log("Nothing was moved. Add --move to carry this out.");
  for (const { id, reason } of plan.unplaced) console.error(`${id} cannot reach a secure folder: ${reason}.`);
  for (const name of plan.overCapacity) console.error(`${name} stays over its capacity.`);
  return plan.unplaced.length + plan.overCapacity.length > 0 ? 1 : 0;
}

process.exitCode = await main().catch((error) => {
  console.error(error.message);
  return 2;
});
