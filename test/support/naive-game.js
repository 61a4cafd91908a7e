// The game on a grid by plain minimax, straight from its definition: every size, both grades, every reply.
// Ratios are quotients of small whole numbers, so equal ones are equal as floats and the rest are far apart.

export function toFloat(text) {
  const [numerator, denominator = 1] = text.split("/");
  return numerator / denominator;
}

const sum = (sizes) => sizes.reduce((total, size) => total + size, 0);
const sorted = (sizes) => sizes.toSorted((a, b) => b - a);

/** Each way to part the sizes in two, as [taken, left]. */
function splits(sizes) {
  let ways = [[[], []]];
  for (const size of sizes) {
    const longer = ways.flatMap(([taken, left]) => [
      [[...taken, size], left],
      [taken, [...left, size]],
    ]);
    ways = [...new Map(longer.map((way) => [String(way[0]), way])).values()];
  }
  return ways;
}

/** The game's value, and every position with the value of playing on from it. */
export function naiveGame(knows, grid, migration) {
  const [numerator, denominator = 1] = migration.split("/").map(Number);
  const seen = new Map();
  const optimum = (restricted, parts) =>
    Math.min(...parts.map(([one, two]) => Math.max(restricted + sum(one), sum(two))));

  function ratioAtEnd({ restricted, first, second }) {
    const parts = splits([...first, ...second]);
    const room = knows === "total" ? 2 * grid - restricted - sum(first) - sum(second) : 0;
    const ratioWith = (sand) =>
      Math.max(restricted + sum(first) + sand, sum(second), grid) /
      Math.max(grid, optimum(restricted + sand, parts));
    return Math.max(...Array.from({ length: room + 1 }, (_, sand) => ratioWith(sand)));
  }

  function* replies({ restricted, first, second }, size, grade) {
    const secondSplits = splits(second);
    for (const [up, stayFirst] of splits(first)) {
      for (const [down, staySecond] of secondSplits) {
        if ((sum(up) + sum(down)) * denominator > numerator * size) continue;
        const [one, two] = [stayFirst.concat(down), staySecond.concat(up)];
        if (grade === 1) yield [restricted + size, one, two];
        else
          yield* [
            [restricted, [...one, size], two],
            [restricted, one, [...two, size]],
          ];
      }
    }
  }

  function play(restricted, one, two) {
    const position = { restricted, first: sorted(one), second: sorted(two) };
    const name = `${restricted} ${position.first} ${position.second}`;
    if (seen.has(name)) return seen.get(name).value;
    let value = ratioAtEnd(position);
    for (let size = 1; restricted + sum(one) + sum(two) + size <= 2 * grid; size++) {
      for (const grade of [1, 2]) {
        const all = [...replies(position, size, grade)];
        const [load, ...machines] = all[0];
        if (knows === "capacity" && optimum(load, splits(sorted(machines.flat()))) > grid) continue;
        value = Math.max(value, Math.min(...all.map((reply) => play(...reply))));
      }
    }
    seen.set(name, { position, value });
    return value;
  }

  return { value: play(0, [], []), positions: [...seen.values()] };
}
