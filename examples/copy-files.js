// Copies files onto two folders as they arrive. A file with "confidential" in its name may use only the first.
//
//   node examples/copy-files.js STATE FIRST_FOLDER SECOND_FOLDER FILE...
//
// It never overwrites or removes the only copy of anything. After a crash, run the same command again.
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { openStore } from "tierfit/store";

function stop(message) {
  console.error(message);
  process.exit(2);
}

function sync(path) {
  const descriptor = fs.openSync(path, "r");
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

function refuseToReplace(target, source) {
  if (!fs.existsSync(target) || fs.readFileSync(target).equals(fs.readFileSync(source))) return;
  stop(`${target} and ${source} are different files of one name. Rename one.`);
}

/** The target appears whole or not at all. */
function copy(source, target) {
  refuseToReplace(target, source);
  const partial = join(dirname(target), ".tierfit-partial");
  fs.copyFileSync(source, partial);
  sync(partial);
  fs.renameSync(partial, target);
  sync(dirname(target));
}

/** Brings a file to where the schedule has it. The old copy goes only when the new one is on disk. */
function settle(id, machine) {
  const elsewhere = join(folders[2 - machine], id);
  if (!fs.existsSync(elsewhere)) return;
  copy(elsewhere, join(folders[machine - 1], id));
  fs.rmSync(elsewhere);
}

const [state, first, second, ...files] = process.argv.slice(2);
if (!second) stop("Give a state file, two folders, and the files to copy.");
const folders = [first, second];
for (const folder of folders) fs.mkdirSync(folder, { recursive: true });
if (fs.realpathSync(first) === fs.realpathSync(second)) stop("The two folders must differ.");

const store = await openStore(state, { unit: "bytes" });
for (const { id, machine } of store.scheduler.placements()) settle(id, machine);
for (const file of files) {
  const id = basename(file);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) stop(`${file} is not a file.`);
  for (const folder of folders) refuseToReplace(join(folder, id), file);

  const grade = /confidential/i.test(id) ? 1 : 2;
  const { machine, moves } = store.add({ id, size: fs.statSync(file).size, grade });
  for (const move of moves) settle(move.id, move.to);
  copy(file, join(folders[machine - 1], id));
  console.log(`${id} -> ${folders[machine - 1]}, ${moves.length} moved`);
}
store.close();
