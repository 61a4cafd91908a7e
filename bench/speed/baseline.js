// The yardstick: greedy in floating point, which checks nothing but repeated ids and never moves a job.
// As a command, it reads id,size,grade rows from a file and writes a JSON line for each.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function createBaseline() {
  const placed = new Map();
  let [first, second] = [0, 0];
  return {
    add(job) {
      if (placed.has(job.id)) throw new Error(`${job.id} is repeated`);
      const machine = job.grade === 1 || second > first ? 1 : 2;
      if (machine === 1) first += job.size;
      else second += job.size;
      placed.set(job.id, machine);
      return { machine, moves: [] };
    },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const baseline = createBaseline();
  const rows = readFileSync(process.argv[2], "utf8").trim().split("\n");
  let pending = "";
  for (let at = 1; at < rows.length; at++) {
    const [id, size, gradeText] = rows[at].split(",");
    const grade = Number(gradeText);
    const { machine, moves } = baseline.add({ id, size: Number(size), grade });
    pending += `${JSON.stringify({ type: "job", id, size, grade, machine, moves })}\n`;
    if (pending.length < 1 << 16 && at < rows.length - 1) continue;
    writeFileSync(1, pending);
    pending = "";
  }
}
