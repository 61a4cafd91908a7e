// The columns that state rules and further resources: by an option, or else by the library's own names.
import { InputError, quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import { MACHINE_FIELDS, type Reading } from "../reading.js";
import type { Amounts } from "./amounts.js";
import { candidates, columnsNamed, findNamed, MEMBER, noSuchColumn, stemOf } from "./names.js";
import { type Columns, type Dialect, JOINED, type Joined, type ResourceColumn } from "./row.js";

export class RuleColumns {
  /** The columns that options ask for and no row has had yet, each with its flag. */
  readonly #unseen = new Map<string, string>();
  readonly #resources: readonly string[];

  constructor(
    readonly reading: Reading,
    readonly amounts: Amounts,
  ) {
    const { resources, placement, columns = {} } = reading.options;
    for (const role of JOINED)
      for (const name of reading.wanted[role] ?? []) this.#unseen.set(name, `--${role}`);
    const chosen = Object.keys(columns).filter((name) => !MACHINE_FIELDS.has(name));
    const used = placement?.resources?.map(({ name }) => name) ?? [];
    const all = [...new Set([...(resources ?? []), ...used, ...chosen])];
    this.#resources = all;
    for (const name of chosen) this.#unseen.set(columns[name], `--fleet-column ${name}`);
    for (const name of reading.subject === "machines" ? [] : all) {
      if (name !== COUNT) this.#unseen.set(name, "--level or --limit");
    }
  }

  /** Throws if an option names a column that was never found. */
  require(names: readonly string[]): void {
    for (const [name, flag] of this.#unseen) throw noSuchColumn(names, name, flag);
  }

  joined(names: readonly string[], dialect: Dialect, hasEvent: boolean): Columns["joined"] {
    const [group, apart, spread, needs] = JOINED.map((role) => {
      const found = this.#joined(names, role, dialect);
      if (role === "needs" && found.length > 0 && !hasEvent && !this.#mayNeed(names[found[0]], dialect))
        return [];
      if (found.some((at) => at >= 0))
        this.reading.info.columns[role] ??= found.map((at) => names[at]).join("/");
      return found;
    });
    return { group, apart, spread, needs };
  }

  #joined(names: readonly string[], role: Joined, { isOwn }: Dialect): number[] {
    const { subject, wanted } = this.reading;
    const isKnown =
      role === "group" ? isOwn && subject !== "timings" : subject === "placement" || subject === "events";
    const own = isKnown
      ? role === "group"
        ? columnsNamed(names, role)
        : candidates(names, role, { subject, wanted: { ...wanted, [role]: undefined } })
      : [];
    const asked = wanted[role];
    if (!asked) return own.slice(0, 1);
    const found = asked.map((name) => findNamed(names, name, role, subject));
    // The flags that made tierfit's own CSV also read it back.
    const isRenamed = isOwn && own.length > 0 && found.includes(-1);
    for (const [at, name] of asked.entries()) if (isRenamed || found[at] >= 0) this.#unseen.delete(name);
    return isRenamed ? own.slice(0, 1) : found;
  }

  /** Without labels no machine would do, and a column of the user's own may well be called "needs". */
  #mayNeed(column: string, { isOwn }: Dialect): boolean {
    const { options, wanted } = this.reading;
    if (options.machines?.some(({ labels }) => labels) ?? true) return true;
    const fix = 'Give --fleet a file with a column "labels"';
    if (wanted.needs || isOwn) throw new InputError(`the jobs need labels, but no machine has any. ${fix}.`);
    this.reading.noticeOnce(
      `column ${quote(column)} is ignored, since no machine has labels. ${fix}, or add --ignore ${column}.`,
    );
    return false;
  }

  resources(names: readonly string[], dialect: Dialect): ResourceColumn[] {
    const { subject, options, info } = this.reading;
    if (subject === "jobs" || subject === "timings") return [];
    const asked = this.#resources;
    const found: Omit<ResourceColumn, "sizes" | "isAsked">[] = [];
    for (const [at, column] of names.entries()) {
      const [, field, member] = MEMBER.exec(column) ?? [];
      if (field !== "uses" && field !== "has") continue;
      const name = asked[columnsNamed(asked, member)[0]] ?? member;
      const isRead = subject === "machines" ? field === "has" : field === "uses" || subject === "events";
      if (isRead && options.columns?.[name] === undefined) found.push({ name, at, field });
    }
    for (const name of asked) {
      const at = found.some((resource) => resource.name === name) ? -1 : this.#columnFor(names, name);
      if (at < 0 || (name === COUNT && subject === "placement")) continue;
      found.push({ name, at, field: name === COUNT ? "has" : undefined });
    }
    return found.map(({ name, at, field }) => {
      if (name === "size" || name === "__proto__" || (name === COUNT && field === "uses")) {
        throw new InputError(`column ${quote(names[at])} cannot be a resource, since ${name} is built in.`);
      }
      this.#unseen.delete(options.columns?.[name] ?? name);
      const sizes = this.amounts.resource(name, names[at], dialect);
      if ((info.resources?.length ?? 0) > LIMITS.resources) {
        throw new InputError(`there are over ${LIMITS.resources} further resources.`);
      }
      return {
        name,
        at,
        field,
        sizes,
        isAsked: subject !== "machines" || name === COUNT || asked.includes(name),
      };
    });
  }

  /** "memory" also finds "memory_gb", and among machines "memory_capacity". */
  #columnFor(names: readonly string[], name: string): number {
    const { subject, options } = this.reading;
    const chosen = options.columns?.[name];
    const exact = findNamed(names, chosen ?? name, "name", "jobs");
    if (exact >= 0 || chosen !== undefined) return exact;
    const stem = stemOf(name);
    const stems =
      subject === "machines" ? ["", " capacity", " limit", " total"].map((end) => stem + end) : [stem];
    const alike = [...names.keys()].filter((at) => stem.trim() !== "" && stems.includes(stemOf(names[at])));
    return alike.length === 1 ? alike[0] : -1;
  }
}
