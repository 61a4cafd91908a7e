// Reads the reference data: plain files with no quoting, so the product's reader stays out of the measurement.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const linesOf = (folder, file) => readFileSync(join(folder, file), "utf8").trim().split("\n");

export function readTrace(folder, name) {
  return linesOf(folder, join("traces", name))
    .slice(1)
    .map((line, at) => {
      const [size, grade] = line.split(",").slice(-2).map(Number);
      return { id: String(at), size, grade };
    });
}

/** Runs of consecutive jobs from real traces, each with its published optimum. */
export function readBatches(folder) {
  const traces = new Map();
  return linesOf(folder, "batches.csv")
    .slice(1)
    .map((line) => {
      const [trace, ...numbers] = line.split(",");
      const [skip, count, optimum] = numbers.map(Number);
      if (!traces.has(trace)) traces.set(trace, readTrace(folder, trace));
      return { trace, jobs: traces.get(trace).slice(skip, skip + count), optimum };
    });
}

export function readPartitions(folder) {
  return linesOf(folder, "partitions.jsonl").map((line) => {
    const { name, sizes, makespan } = JSON.parse(line);
    return { name, jobs: sizes.map((size, at) => ({ id: String(at), size })), optimum: makespan };
  });
}

function readFleet(folder, name) {
  return linesOf(folder, join("fleets", name))
    .slice(1)
    .map((line) => line.split(","))
    .map(([name, tier, weight]) => ({ name, tier: Number(tier), weight: Number(weight) }));
}

/** The first jobs of a trace on a made-up fleet, of which at most `live` are there at once. */
export function readStreams(folder) {
  const traces = new Map();
  return linesOf(folder, "streams.csv")
    .slice(1)
    .map((line) => {
      const [trace, fleet, live, count] = line.split(",");
      if (!traces.has(trace)) traces.set(trace, readTrace(folder, trace));
      return {
        machines: readFleet(folder, fleet),
        live: Number(live),
        jobs: traces.get(trace).slice(0, Number(count)),
      };
    });
}

/** Real arrivals and departures. */
export function readEvents(folder) {
  return linesOf(folder, "events.csv")
    .slice(1)
    .map((line) => line.split(","))
    .map(([event, id, size, grade]) => ({ event, id, size: Number(size), grade: Number(grade) }));
}

export function readSnapshots(folder) {
  return linesOf(folder, "snapshots.jsonl").map((line) => JSON.parse(line));
}
