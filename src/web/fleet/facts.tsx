import type { VNode } from "preact";
import { capitalised, Figure } from "../parts/figure.js";

interface Props {
  /** As the command prints them: a label and a sentence, where an empty label continues the row above. */
  readonly facts: readonly string[][];
  /** The labels that get a card, each with its large figure. */
  readonly figures: Readonly<Record<string, string | undefined>>;
  readonly warnings: readonly string[];
}

/** The answer, which comes before any chart. */
export function Facts({ facts, figures, warnings }: Props): VNode {
  const groups: { name: string; notes: string[] }[] = [];
  for (const [name, sentence] of facts) {
    if (name) groups.push({ name, notes: [] });
    groups.at(-1)?.notes.push(`${sentence}.`);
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
      <dl class="figures">
        {groups.map(({ name, notes }) => {
          const value = figures[name];
          return value && <Figure key={name} name={name} value={value} notes={notes} />;
        })}
      </dl>
      {others.length > 0 && (
        <dl class="card facts">
          {others.flatMap(({ name, notes }) => [
            <dt key={name}>{name}</dt>,
            <dd key={`of ${name}`}>{notes.map(capitalised).join(" ")}</dd>,
          ])}
        </dl>
      )}
    </section>
  );
}
