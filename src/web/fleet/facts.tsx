import type { VNode } from "preact";
import { printable } from "../../model/errors.js";
import { capitalised, Figure, type FigureText } from "../parts/figure.js";

interface Props {
  /** Cards that come before those of the facts. */
  readonly cards?: readonly FigureText[];
  /** As the command prints them: a label and a sentence, where an empty label continues the row above. */
  readonly facts: readonly string[][];
  /** The labels that get a card, each with its large figure. */
  readonly figures: Readonly<Record<string, string | undefined>>;
  readonly warnings: readonly string[];
}

/** A share says more than an amount, so where the sentence on moving has one, that is its figure. */
export function movedShare(facts: readonly string[][]): string | undefined {
  return facts.find(([label]) => label === "Moved")?.[1].match(/\(([^()]*%) of /)?.[1];
}

/** The answer, which comes before any chart. */
export function Facts({ cards = [], facts, figures, warnings }: Props): VNode {
  const groups = groupsOf(facts);
  const others = groups.filter(({ name }) => !figures[name]);
  return (
    <section class="answer" aria-label="The answer">
      {warnings.length > 0 && (
        <ul class="warning">
          {warnings.map((warning) => (
            <li key={warning}>{capitalised(warning)}</li>
          ))}
        </ul>
      )}
      <dl class={cards.length > 0 ? "figures even" : "figures"}>
        {cards.map((card) => (
          <Figure key={card.name} {...card} />
        ))}
        {groups.map(({ name, notes }) => {
          const value = figures[name];
          return (
            value && <Figure key={name} name={name} value={value} notes={notes.map((note) => `${note}.`)} />
          );
        })}
      </dl>
      <FactList groups={others} />
    </section>
  );
}

interface Group {
  readonly name: string;
  readonly notes: string[];
}

export function groupsOf(facts: readonly string[][]): Group[] {
  const groups: Group[] = [];
  for (const [name, sentence] of facts) {
    if (name) groups.push({ name, notes: [] });
    groups.at(-1)?.notes.push(printable(sentence));
  }
  return groups;
}

export function FactList({ groups }: { groups: readonly Group[] }): VNode | null {
  if (groups.length === 0) return null;
  return (
    <dl class="card facts">
      {groups.flatMap(({ name, notes }) => [
        <dt key={name}>{name}</dt>,
        ...notes.map((note) => <dd key={`${name}: ${note}`}>{note}</dd>),
      ])}
    </dl>
  );
}
