// Copies files onto two folders as they arrive. A file with "confidential" in its name may use only the first.
//
//   node examples/copy-files.js STATE FIRST_FOLDER SECOND_FOLDER FILE...
//
// After a crash, run the same command again: it finishes whatever was left undone.
import {
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { openStore } from "tierfit/store";

const [state, first, second, ...files] = process.argv.slice(2);
const folders = [first, second];
for (const folder of folders) mkdirSync(folder, { recursive: true });

function sync(path) {
  const descriptor = openSync(path, "r");
  fsyncSync(descriptor);
  closeSync(descriptor);
}

/** The target appears whole or not at all. */
function copy(source, target) {
  const partial = join(dirname(target), ".tierfit-partial");
  copyFileSync(source, partial);
  sync(partial);
  renameSync(partial, target);
  sync(dirname(target));
}

/** Brings one file to where the schedule has it. The old copy goes only when the new one is on disk. */
function settle(id, machine) {
  const [target, elsewhere] = [join(folders[machine - 1], id), join(folders[2 - machine], id)];
  if (!existsSync(elsewhere)) return;
  if (!existsSync(target)) copy(elsewhere, target);
  rmSync(elsewhere);
}

const store = await openStore(state, { unit: "bytes", migration: 1 });
try {
  for (const { id, machine } of store.scheduler.placements()) settle(id, machine);
  for (const file of files) {
    const id = basename(file);
    const grade = id.includes("confidential") ? 1 : 2;
    const { machine, moves } = store.add({ id, size: statSync(file).size, grade });
    for (const move of moves) settle(move.id, move.to);
    copy(file, join(folders[machine - 1], id));
    console.log(`${id} -> ${folders[machine - 1]}, ${moves.length} moved`);
  }
} finally {
  store.close();
}
