// A small fleet with rules, for the tests and for the processes that they start.
export const MACHINES = [..."aabbc"].map((zone, at) => ({
  name: `${at + 1}`,
  zone,
  labels: at % 2 === 0 ? ["ssd"] : [],
  has: { cpu: 5000 },
}));

/** A tenant and its standby. */
export const copies = (id, size) => [
  { id, size, apart: id, needs: ["ssd"], uses: { cpu: 1 } },
  { id: `${id}-standby`, size, apart: id },
];

/** Events that put every tenant on machine 1, and its standby on 3 or 5. */
export const lopsided = (count) =>
  Array.from({ length: count }, (_, at) =>
    copies(`t${at}`, 1 + (at % 9)).map((job, copy) => ({
      ...job,
      event: "adopt",
      machine: copy === 0 ? "1" : at % 2 === 0 ? "3" : "5",
    })),
  ).flat();
