// What the rules cost a live fleet: the streams with each job as two copies, kept apart over three zones or not.
import { existsSync } from "node:fs";
import { createFleet } from "tierfit";
import { readStreams } from "../data.js";
import { asLife, withCopies } from "../lives.js";
import { against, median, milliseconds } from "./measure.js";

const ROUNDS = 3;

export function copies(folder) {
  const what = "A fleet's event with copies over three zones, against a plain one";
  if (!existsSync(folder)) return [[what, "", "", "skipped: give --data FOLDER"]];
  const lives = readStreams(folder).map(asLife);
  const sides = [true, false].map((areApart) => lives.map((life) => withCopies(life, areApart)));
  const runs = Array.from({ length: ROUNDS }, () =>
    sides.map((side) => milliseconds(() => side.forEach(live))),
  );
  const times = [0, 1].map((side) => median(runs.map((pair) => pair[side])));
  return [against(what, times, "ms", 3)];
}

function live({ machines, events }) {
  const fleet = createFleet({ machines });
  for (const event of events) {
    if (event.event === "add") fleet.add(event);
    else fleet.remove(event.id);
  }
}
