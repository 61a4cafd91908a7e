// Which nodes the data roles, the tiers and the allocation filters leave open.
import { type Node, type Settings, valuesOf } from "./cluster.js";

export interface Filter {
  /** Says what it asks. Filters with one name are the same. */
  readonly name: string;
  passes(node: Node): boolean;
}

const TIERS = ["data_content", "data_hot", "data_warm", "data_cold"];

/** The frozen, warm and search roles hold only caches of what is stored elsewhere. */
export function holdsOwnData({ roles }: Node): boolean {
  return roles.some((role) => role === "data" || TIERS.includes(role));
}

/** `prefix` is "cluster" or "index". Filters on tiers are not among these. */
export function filtersOf(settings: Settings, prefix: string): Filter[] {
  return ["require", "include", "exclude"].flatMap((kind) => {
    const start = `${prefix}.routing.allocation.${kind}.`;
    const terms = [...settings]
      .filter(([key]) => key.startsWith(start) && !key.startsWith(`${start}_tier`))
      .map(([key, value]) => ({ attribute: key.slice(start.length), patterns: valuesOf(value) }))
      .filter(({ patterns }) => patterns.length > 0);
    if (terms.length === 0) return [];
    const passes = (node: Node): boolean => {
      const matched = terms.flatMap(({ attribute, patterns }) => matches(node, attribute, patterns));
      return kind === "require" ? matched.every(Boolean) : matched.some(Boolean) === (kind === "include");
    };
    const name = terms.map(({ attribute, patterns }) => `${kind}.${attribute}=${patterns.join()}`).join(";");
    return [{ name, passes }];
  });
}

/** An index belongs in the first of its preferred tiers that has a node. The plain data role is in every tier. */
export function tierOf(settings: Settings, nodes: readonly Node[]): Filter[] {
  const preferred = valuesOf(settings.get("index.routing.allocation.include._tier_preference"));
  const isIn = (tier: string) => (node: Node) => node.roles.includes(tier) || node.roles.includes("data");
  const tier = preferred.find((name) => nodes.some(isIn(name))) ?? preferred.at(-1);
  return tier === undefined ? [] : [{ name: `tier=${tier}`, passes: isIn(tier) }];
}

/** A verdict for each pattern, all of which `require` asks for. A list of addresses gets one verdict. */
function matches(node: Node, attribute: string, patterns: readonly string[]): boolean[] {
  const each = (...values: (string | undefined)[]): boolean[] =>
    patterns.map((pattern) => values.some((value) => value !== undefined && fits(pattern, value)));
  switch (attribute) {
    case "_ip":
      return [each(node.ip, node.publishIp).some(Boolean)];
    case "_host_ip":
      return [each(node.ip).some(Boolean)];
    case "_publish_ip":
      return [each(node.publishIp).some(Boolean)];
    case "_host":
      return each(node.host, node.ip);
    case "_id":
      return patterns.map((id) => id === node.id);
    case "_name":
    case "name":
      return each(node.name);
    default:
      return each(node.attributes.get(attribute));
  }
}

/** Only * is special. */
function fits(pattern: string, value: string): boolean {
  const [first, ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return value === first;
  let at = first.length;
  for (const part of parts) {
    const found = value.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return value.startsWith(first) && value.endsWith(last) && at <= value.length - last.length;
}
