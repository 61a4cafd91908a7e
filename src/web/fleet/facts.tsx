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
  const groups: { name: string; notes: string[] }[] = [];
  for (const [name, sentence] of facts) {
    if (name) groups.push({ name, notes: [] });
    groups.at(-1)?.notes.push(`${printable(sentence)}.`);
  }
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
          return value && <Figure key={name} name={name} value={value} notes={notes} />;
        })}
      </dl>
      {others.length > 0 && (
        <dl class="card facts">
          {others.flatMap(({ name, notes }) => [
            <dt key={name}>{name}</dt>,
            <dd key={`of ${name}`}>
              {notes.map((note) => (
                <div key={note}>{note}</div>
              ))}
            </dd>,
          ])}
        </dl>
      )}
    </section>
  );
}
