// The fleet's yardsticks: greedy in floating point, on a heap of machines for each tier. It never moves a job.

function createHeaps(machines) {
  const heaps = [];
  for (const { name, tier, weight } of machines) {
    heaps[tier - 1] ??= [];
    heaps[tier - 1].push({ name, tier, weight, level: 0, at: heaps[tier - 1].length });
  }
  return heaps;
}

function lowestWith(heaps, { size, grade = heaps.length }) {
  let best = heaps[0][0];
  for (let tier = 1; tier < grade; tier++) {
    const top = heaps[tier][0];
    if (top.level + size / top.weight <= best.level + size / best.weight) best = top;
  }
  return best;
}

function load(heaps, machine, size) {
  const heap = heaps[machine.tier - 1];
  machine.level += size / machine.weight;
  let { at } = machine;
  for (;;) {
    let next = size < 0 ? (at - 1) >> 1 : 2 * at + 1;
    if (next < 0 || next >= heap.length) break;
    if (size >= 0 && next + 1 < heap.length && heap[next + 1].level < heap[next].level) next++;
    if (size < 0 ? heap[next].level <= machine.level : heap[next].level >= machine.level) break;
    heap[at] = heap[next];
    heap[at].at = at;
    at = next;
  }
  heap[at] = machine;
  machine.at = at;
}

/** It remembers each job's machine and size, as it must to let the job leave. */
export function createHeapGreedy(machines) {
  const heaps = createHeaps(machines);
  const placed = new Map();
  return {
    add(job) {
      if (placed.has(job.id)) throw new Error(`${job.id} is repeated`);
      const machine = lowestWith(heaps, job);
      load(heaps, machine, job.size);
      placed.set(job.id, { machine, size: job.size });
      return { machine: machine.name, moves: [] };
    },
    remove(id) {
      const { machine, size } = placed.get(id);
      load(heaps, machine, -size);
      placed.delete(id);
      return { moves: [] };
    },
  };
}

export function largestFirst(jobs, machines) {
  const heaps = createHeaps(machines);
  return jobs
    .toSorted((a, b) => b.size - a.size)
    .map((job) => {
      const machine = lowestWith(heaps, job);
      load(heaps, machine, job.size);
      return { id: job.id, machine: machine.name };
    });
}
