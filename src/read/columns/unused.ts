// Columns that are not read, though their writer may well expect them to be.
import { quote } from "../../model/errors.js";
import { isNearMiss } from "../../model/near-miss.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import type { Reading } from "../reading.js";
import type { Role, Subject } from "../vocabulary.js";
import { candidates, flagFor, listed, MEMBER, stemOf, typed } from "./names.js";
import { type Columns, meansNone, type Row } from "./row.js";
import { looksLikeSize } from "./sizes.js";

/** Enough to tell what a column holds. */
const WATCHED_ROWS = 1000;
/** Words that little but a column of events holds. */
const EVENT = /^(adopt|remove|resize|drain|add.?machine)$/i;
const LIKE_A_PIN = /\b(do ?n[o ]?t|no|never|cannot) ?move\b|\b(unmovable|sticky|frozen|keep|stay|static)\b/;
const MOVABLE = /^((is )?(move?able|migrat[ai]ble|evictable|relocatable)|(can|may|allow) (move|migrate))$/;
const LIKE_NEEDS = /^(requires|requirements|(node )?selector|constraints|labels)$/;
const LIKE_A_ZONE = /\b(zone|rack|region|data ?cent(er|re)|dc|site|fault domain)( id| name)?$/;
/** Numbers that are no amount of anything. */
const NO_AMOUNT = /\b(id|pid|ip|port|version|uptime|rack|zone|year|index|shard|partition|created|updated)\b/;

/** The columns whose loss would pass unseen, by the word that each is known by. */
const OPTIONAL: Record<Subject, readonly Role[]> = {
  jobs: ["grade"],
  placement: ["grade", "machine", "pinned", "apart", "spread", "needs"],
  events: ["grade", "pinned", "apart", "spread", "needs"],
  machines: ["tier", "weight", "capacity", "zone", "labels"],
  timings: [],
};

type Content = "yes" | "no" | "numbers" | "other";

export class Unused {
  #rows = 0;
  readonly #met = new WeakSet<Columns>();
  /** What each spare column has held so far. A column of yes and no is "yes" once it has said so. */
  readonly #contents = new Map<string, Content>();
  #inode: string | undefined;
  readonly #inodes = new Set<string>();
  /** The columns that have had their warning. */
  readonly #told = new Set<string>();

  constructor(readonly reading: Reading) {}

  watch({ columns, cells }: Row): void {
    const { reading } = this;
    if (columns.spare.length === 0 || columns.dialect.isFixed || reading.subject === "timings") return;
    // A record may bring a new field at any time.
    if (!this.#met.has(columns)) this.#meet(columns);
    if (this.#rows >= WATCHED_ROWS) return;
    this.#rows++;
    const mayHideEvents = reading.subject === "events" && columns.at.event === undefined;
    for (const at of columns.spare) {
      const name = columns.names[at];
      const text = typeof cells[at] === "object" && cells[at] ? "{}" : String(cells[at] ?? "").trim();
      if (mayHideEvents && EVENT.test(text)) {
        this.#tell(name, "is ignored, so every row is an arrival. If it holds events, rename it to event.");
      }
      if (
        name === this.#inode &&
        text !== "" &&
        this.#inodes.size === this.#inodes.add(`${cells[columns.at.machine ?? -1]} ${text}`).size
      ) {
        this.#tell(
          name,
          `repeats, so hard links may be parted. To keep them together, add --group ${name} --linked.`,
        );
      }
      if (text !== "" && !meansNone(text)) this.#note(name, text);
    }
  }

  end(): void {
    const { info, subject } = this.reading;
    if (subject === "machines") return;
    if (info.columns.size === COUNT && !this.reading.wanted.size && info.unused?.length) {
      this.reading.notice(
        `each job counts as 1. If one of ${listed(info.unused)} is its size, choose it with --size; if not, add --size count.`,
      );
    }
    const names = [...this.#contents].flatMap(([name, content]) =>
      content === "yes" && !this.#told.has(name) ? name : [],
    );
    const mayPin = subject === "placement" && info.columns.pinned === undefined;
    const pin = names.find((name) => subject === "placement" && LIKE_A_PIN.test(stemOf(name)));
    const name = pin ?? (info.graded ? undefined : names[0]);
    if (name === undefined) return;
    const uses = [
      ...(pin ? [] : [`are restricted, add --restrict ${typed(name)}`]),
      ...(pin || mayPin ? [`must not move, add --pinned ${typed(name)}`] : []),
    ];
    this.reading.notice(
      `the yes/no column ${quote(name)} is not used. If it says which jobs ${uses.join("; if which ")}. If not, add --ignore ${typed(name)}.`,
    );
  }

  #note(name: string, text: string): void {
    const soFar = this.#contents.get(name);
    if (soFar === "other") return;
    const stem = this.reading.subject === "placement" && /^(0|1|no?|false)$/i.test(text) ? stemOf(name) : "";
    if (MOVABLE.test(stem) && text !== "1") {
      this.#tell(name, 'is ignored, so any job may move. To hold a job, say yes in a column "pinned".');
    }
    let content = contentOf(LIKE_A_PIN.test(stem) ? text.replace("1", "yes").replace("0", "no") : text);
    if (soFar && soFar !== content) content = [soFar, content].sort().join() === "no,yes" ? "yes" : "other";
    this.#contents.set(name, content);
    if (content === soFar || (content !== "numbers" && soFar !== "numbers")) return;
    const isAmount = ([name, content]: [string, Content]): boolean =>
      content === "numbers" && !this.#told.has(name) && !NO_AMOUNT.test(stemOf(name));
    this.reading.info.unused = [...this.#contents].filter(isAmount).map(([name]) => name);
  }

  #meet(columns: Columns): void {
    const { reading } = this;
    const { subject, info } = reading;
    const { names, spare } = columns;
    this.#met.add(columns);
    this.#inode ??= subject === "machines" ? undefined : names.find((name) => /^inode$/i.test(name));
    const mayNeed = reading.options.machines?.some(({ labels }) => labels);
    const hasCopies = reading.options.placement?.columns.apart !== undefined;
    const missing = OPTIONAL[subject].filter((role) => isMissing(role, columns));
    for (const name of spare.map((at) => names[at])) {
      const stem = stemOf(name);
      const role = missing.find((word) => stem !== word && isNearMiss(stem, word));
      const flag = role && flagFor(role === "tier" ? "grade" : role, subject);
      const choice = flag?.includes("=") ? flag.replace("COLUMN", typed(name)) : `${flag} ${typed(name)}`;
      if (role) this.#tell(name, `is ignored. If it means ${quote(role)}, rename it or add ${choice}.`);
      else if (mayNeed && missing.includes("needs") && LIKE_NEEDS.test(stem)) {
        this.#tell(name, `is ignored. If it lists the labels that a job needs, add --needs ${typed(name)}.`);
      } else if (hasCopies && missing.includes("zone") && LIKE_A_ZONE.test(stem)) {
        this.#tell(name, `is ignored. To spread copies over it, add --fleet-column zone=${typed(name)}.`);
      } else if (
        OPTIONAL[subject].includes("needs") &&
        stem !== "uses" &&
        columns.resources.length === 0 &&
        isNearMiss(stem, "uses")
      ) {
        this.#tell(name, 'is ignored. If it means "uses", rename it.');
      } else if (subject === "jobs" && /^(apart|spread|needs|uses)$/.test(MEMBER.exec(name)?.[1] ?? stem)) {
        this.#tell(name, "is ignored, since two machines cannot honour it. Use --fleet.");
      }
    }
    if (subject === "machines") return;
    const tell = (role: Role, advice: string): void => {
      const found = candidates(names, role, reading).find((position) => spare.includes(position));
      if (found !== undefined) this.#tell(names[found], `is ignored. ${advice}`);
    };
    if (subject !== "placement") tell("machine", "To start from where the jobs are, use tierfit rebalance.");
    tell("event", "To follow jobs that come and go, use tierfit plan --fleet.");
    if (subject !== "jobs" && !info.graded) {
      tell("tier", "If it is the last tier that each job may use, choose it with --grade.");
    }
  }

  #tell(name: string, rest: string): void {
    if (this.#told.has(name)) return;
    this.#told.add(name);
    this.reading.notice(`column ${quote(name)} ${rest} To pass over it, add --ignore ${typed(name)}.`);
  }
}

function contentOf(text: string): Content {
  if (/^(yes|y|true|x|✓)$/i.test(text)) return "yes";
  if (/^(no|n|false)$/i.test(text)) return "no";
  return looksLikeSize(text.replace(/(%| \/ .*)$/, "")) ? "numbers" : "other";
}

function isMissing(role: Role, { grade, at, joined }: Columns): boolean {
  if (role === "grade" || role === "tier") return grade < 0;
  if (role === "weight" || role === "capacity") return (at.weight ?? at.capacity) === undefined;
  return role === "apart" || role === "spread" || role === "needs"
    ? joined[role].length === 0
    : !(role in at);
}
