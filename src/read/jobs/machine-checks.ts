// What a file of machines lacks, or has to spare, for the jobs that it is read for.
import { quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import { listed, MEMBER, stemOf, typed } from "../columns/names.js";
import type { FileInfo, Reading } from "../reading.js";

/** Resources that go by several names. */
const ALIKE = [/\b(v|max)?(cpus?|cores?)\b/, /\b(max)?(mem|memory|ram)\b/, /\bgpus?\b/];

export function checkAgainstJobs(
  machines: readonly FleetMachine[],
  lines: ReadonlyMap<string, number>,
  reading: Reading,
): void {
  const { info, options } = reading;
  const { placement, resources } = options;
  const requireOfAll = (what: string, states: (machine: FleetMachine) => boolean): void => {
    const [stating, silent] = [machines.find(states), machines.find((machine) => !states(machine))];
    if (!stating || !silent) return;
    const fault = `machine ${quote(silent.name)} has no ${what}, but ${quote(stating.name)} has`;
    throw reading.error(`${fault}. Give it for every machine or for none.`, lines.get(silent.name));
  };
  for (const name of [COUNT, ...(resources ?? []), ...(placement?.resources ?? []).map(({ name }) => name)]) {
    requireOfAll(typed(name), ({ has }) => has !== undefined && Object.hasOwn(has, name));
  }
  if (!placement) return;
  if (placement.columns.apart !== undefined) {
    requireOfAll("zone", ({ zone }) => zone !== undefined);
    const twins = twinsAmong(new Set(machines.map(({ zone = "" }) => zone)));
    if (twins) reading.notice(`${twins} are taken as two zones. If they are one, write it one way.`);
  }
  checkResources(placement, reading);

  const stemIn = (name: string): string => stemOf(MEMBER.exec(name)?.[2] ?? name);
  const stems = new Set(info.unused?.map(stemIn));
  const shared = placement.unused?.filter((name) => stems.has(stemIn(name))) ?? [];
  if (shared.length > 0) {
    const [one, name] = shared.length === 1 ? ["it", typed(shared[0])] : ["one", "COLUMN"];
    reading.notice(
      `both the jobs and the machines have ${listed(shared)}, which the plan ignores and may exceed. To level ${one}, add --level ${name}; only to keep within it, --limit ${name}; to pass over it, --ignore ${name}.`,
    );
  }
  for (const pattern of shared.length > 0 ? [] : ALIKE) {
    const [used, limit] = [placement, info].map(({ unused }) =>
      unused?.find((name) => pattern.test(stemOf(name))),
    );
    if (used === undefined || limit === undefined) continue;
    reading.notice(
      `the jobs have ${quote(used)} and the machines ${quote(limit)}, which the plan ignores and may exceed. Add --fleet-column ${typed(used)}=${typed(limit)} with --level or --limit ${typed(used)}; to pass over it, --ignore ${typed(used)}.`,
    );
  }
  const isIdle = (name: string): boolean => !placement.jobs?.some(({ machine }) => machine === name);
  if (lines.has("/") && machines.length > 1 && isIdle("/")) {
    reading.notice(
      '"/" is a machine like the others, and may be sent work. Give df only the disks to use.',
      lines.get("/"),
    );
  }
}

function checkResources({ resources = [] }: FileInfo, reading: Reading): void {
  const { resources: stated = [], unused = [] } = reading.info;
  const { columns = {}, resources: asked = [] } = reading.options;
  for (const { name } of stated) {
    if (
      name === COUNT ||
      !(name in columns) ||
      asked.includes(name) ||
      resources.some((used) => used.name === name)
    )
      continue;
    const fields =
      "name, tier, weight, capacity, free, used, zone, labels, or a resource of --level or --limit";
    throw reading.error(`--fleet-column cannot choose ${quote(name)}. Choose ${fields}.`);
  }
  for (const { name, unit } of resources) {
    const own = stated.find((resource) => resource.name === name);
    if (!own && unused.length > 0) {
      reading.notice(
        `no column gives the machines' ${typed(name)}, so it has no limit. If one of ${listed(unused)} does, add --fleet-column ${typed(name)}=COLUMN. If not, add --ignore for each.`,
      );
    }
    if (!own || own.unit === unit) continue;
    const says = (its: string | undefined): string => (its ? `in ${its}` : "without a unit");
    const clash = `the jobs give ${typed(name)} ${says(unit)}, but the machines ${says(own.unit)}`;
    if (unit && own.unit) throw reading.error(`${clash}. Use one kind of unit.`);
    reading.notice(
      `${clash}, so both are read as ${unit ?? own.unit}. Give both a unit, in the cells or the column's name.`,
    );
  }
}

/** Two names that are likely one, written in two ways: '"db-1" and "DB-1"'. */
export function twinsAmong(names: ReadonlySet<string>): string | undefined {
  const spellings = new Map<string, string>();
  for (const name of names) {
    const key = name
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_-]+/g, "-");
    if (spellings.has(key)) return `${quote(spellings.get(key))} and ${quote(name)}`;
    spellings.set(key, name);
  }
  return undefined;
}
