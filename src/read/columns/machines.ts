// The columns of a file of machines.
import type { Reading } from "../reading.js";
import type { Role } from "../vocabulary.js";
import { candidates, columnsNamed, findColumn, findNamed, IGNORED, stemOf } from "./names.js";
import type { Columns, Dialect } from "./row.js";

/** `taken` are the columns of resources. A `size` is an amount that may be a weight or a capacity. */
export function machineColumns(
  names: readonly string[],
  dialect: Dialect,
  taken: readonly number[],
  reading: Reading,
): Pick<Columns, "id" | "size" | "at"> {
  const { wanted, options } = reading;
  const usual = { ...dialect.roles, id: dialect.id };
  const chosenFor = (role: Role): string | undefined => wanted[role]?.[0] ?? usual[role];
  const used = [...taken];
  const at: Partial<Record<Role, number>> = {};
  const take = (role: Role, found: number | undefined): void => {
    if (found === undefined || found < 0) return;
    at[role] = found;
    used.push(found);
  };
  /** A guess at a column that the machines can do without is never a reason to refuse them. */
  const find = (role: Role, isGuess = false): void => {
    const chosen = chosenFor(role);
    if (chosen !== undefined) take(role, findNamed(names, chosen, role, "machines"));
    else
      take(
        role,
        isGuess ? candidates(names, role, reading, used)[0] : findColumn(names, role, reading, used),
      );
  };

  // A machine has a weight or a capacity, so choosing one settles the other.
  const kinds = ["weight", "capacity"] as const;
  const asked = kinds.filter((role) => wanted[role]);
  for (const role of asked.length > 0 ? asked : usual.capacity ? kinds.slice(1) : kinds) find(role);
  const jobSize = options.placement?.columns.size ?? "size";
  if ((at.weight ?? at.capacity) === undefined && !/^(size|weight|)$/.test(stemOf(jobSize))) {
    const named =
      columnsNamed(names, jobSize)[0] ?? names.findIndex((name) => stemOf(name) === stemOf(jobSize));
    take("capacity", named);
  }
  if ((at.weight ?? at.capacity) === undefined) find("size");
  find("id");
  if (at.weight === undefined) for (const role of ["free", "used"] as const) find(role, true);
  // A name is needed and must not repeat, so a wrong guess at its column soon shows.
  const tier = candidates(names, "grade", reading);
  if (at.id === undefined)
    take(
      "id",
      names.findIndex((name, place) => name !== IGNORED && !used.includes(place) && !tier.includes(place)),
    );
  for (const role of ["zone", "labels"] as const) find(role, true);
  const { id, size, ...rest } = at;
  return { id: id === undefined ? [] : [id], size: size ?? at.capacity ?? at.weight ?? -1, at: rest };
}
