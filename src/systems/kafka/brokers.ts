// The brokers, from `kafka-broker-api-versions.sh`, from `kafka-cluster.sh list-endpoints`, or from a table.
import type { Amount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { readMachines } from "../../read/index.js";

export interface KafkaBroker {
  readonly id: number;
  readonly rack?: string | undefined;
  /** In bytes: a hard limit, and its share. Every broker has one, or none does. */
  readonly capacity?: Amount | undefined;
  /** In place of a capacity, its share relative to the others. */
  readonly weight?: Amount | undefined;
  /** It is fenced, or did not answer. */
  readonly isDown?: boolean | undefined;
}

export async function readBrokers(
  text: string,
  onWarning: (message: string) => void,
): Promise<KafkaBroker[]> {
  return fromApiVersions(text) ?? fromEndpoints(text) ?? fromTable(text, onWarning);
}

const rackOf = (text: string | undefined): string | undefined =>
  text === "null" ? undefined : text || undefined;

function fromApiVersions(text: string): KafkaBroker[] | undefined {
  const heads = [...text.matchAll(/^\S+ \(id: (\d+) rack: (.*?)((?: \w+: \S+)*)\) -> *(ERROR)?/gm)];
  if (heads.length === 0) return undefined;
  return heads.map(([, id, rack, rest, error]) => ({
    id: Number(id),
    rack: rackOf(rack),
    isDown: error !== undefined || rest.includes("isFenced: true"),
  }));
}

/** A rack may hold spaces. */
function fromEndpoints(text: string): KafkaBroker[] | undefined {
  if (!/^ID +HOST +PORT +RACK +STATE +ENDPOINT_TYPE\s*$/m.test(text)) return undefined;
  return text.split(/\r?\n/).flatMap((line) => {
    if (!/^\d+ /.test(line)) return [];
    const [, id, rack, state] = /^(\d+) +\S+ +\d+ +(\S.*?) +(fenced|unfenced) +broker\s*$/.exec(line) ?? [];
    if (id === undefined) throw new InputError(`the endpoint ${quote(line)} is cut off, or is no broker's.`);
    return { id: Number(id), rack: rackOf(rack), isDown: state === "fenced" };
  });
}

const ID_COLUMNS = [/\b(broker|node)[ _.-]?id\b/i, /\bid\b/i, /\bbroker\b(?!\.)/i, /\bname\b/i];

/** The reader of machines would take a host for the name, or number the rows, so the ids' column is chosen here. */
async function fromTable(text: string, onWarning: (message: string) => void): Promise<KafkaBroker[]> {
  const heading = /^\s*[[{]/.test(text) ? text.split("}", 1)[0] : (/^\s*[^#\s].*/m.exec(text)?.[0] ?? "");
  const name = ID_COLUMNS.flatMap((column) => column.exec(heading)?.[0] ?? [])[0];
  if (name === undefined) {
    throw new InputError(
      "the brokers are neither what kafka-broker-api-versions.sh prints, nor a table with a header such as id,rack,capacity.",
    );
  }
  const zone = /\bbroker[_.]rack\b/i.exec(heading)?.[0];
  const { machines, unit } = await readMachines(text, {
    name: "the brokers",
    columns: { name, ...(zone && { zone }) },
    onWarning: (message) => onWarning(message.replace(/, add --fleet-column.*/, ", call it capacity.")),
  });
  if (!/rack/i.test(heading) && machines.every((machine) => machine.zone === undefined)) {
    onWarning("the brokers have no column rack, so no racks are kept. If there are none, add an empty one.");
  }
  if (unit === "seconds") throw new InputError("the brokers' capacities are times. Give sizes, such as 2TB.");
  return machines.map(({ name, zone, capacity, weight }) => {
    if (/^\d+$/.test(name)) return { id: Number(name), rack: rackOf(zone), capacity, weight };
    throw new InputError(`${quote(name)} is no broker's id. Give a table such as id,rack,capacity.`);
  });
}
