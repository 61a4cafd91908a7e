import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { parseRecord } from "../pair/log.js";
import { LiveReport } from "./fleet/live/report.js";
import { FleetPlayground } from "./fleet/playground/playground.js";
import { RebalanceReport } from "./fleet/rebalance/embedded.js";
import { Game } from "./pair/game/game.js";
import { Guarantees } from "./pair/guarantees.js";
import { PairPlayground } from "./pair/playground/playground.js";
import { PairReport } from "./pair/report/embedded.js";
import { INSIDE, WithOwn } from "./parts/embedded.js";
import type { Own } from "./worker/own.js";

const { kind: KIND, text: TEXT } = INSIDE;
/** By the kind that src/cli/output/page.ts writes. */
const REPORTS: Readonly<Record<string, ((props: { text: string }) => VNode) | undefined>> = {
  pair: PairReport,
  fleet: LiveReport,
  rebalance: RebalanceReport,
};
const Report = REPORTS[KIND];
const LICENCES = (document.getElementById("licences") as HTMLTemplateElement).content.textContent;

/** The factor of a pair's plan inside the page. The report says what is wrong if the log cannot be read. */
function firstMigration(): string | undefined {
  try {
    const record = parseRecord(TEXT.slice(0, TEXT.indexOf("\n")));
    return record.type === "start" ? record.migration : undefined;
  } catch {
    return undefined;
  }
}

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return hash.slice(1);
}

function Page(): VNode {
  const [migration, onMigration] = useState(() => firstMigration() ?? "1");
  const shared = { migration, onMigration };
  const onOwn = (view: (own?: Own) => VNode): VNode => (Report ? <WithOwn>{view}</WithOwn> : view());
  const general = [
    ...(Report ? [{ key: "report", name: "Report", content: <Report text={TEXT} /> }] : []),
    { key: "fleet", name: "Playground", content: onOwn((own) => <FleetPlayground own={own?.fleet} />) },
  ];
  const pair = [
    {
      key: "playground",
      name: "Plan",
      content: onOwn((own) => <PairPlayground {...shared} own={own?.pair} />),
    },
    { key: "guarantee", name: "Guarantee", content: <Guarantees {...shared} /> },
    { key: "play", name: "Play", content: <Game /> },
  ];
  const hasPair = !Report || KIND === "pair";
  const views = hasPair ? [...general, ...pair] : general;
  const hash = useHash();
  const current = views.find(({ key }) => key === hash) ?? views[0];
  // A view starts when it is first opened, and then stays, so that it keeps what was typed.
  const opened = useRef(new Set<string>()).current.add(current.key);
  const link = ({ key, name }: typeof current): VNode => (
    <a key={key} href={`#${key}`} aria-current={key === current.key ? "page" : undefined}>
      {name}
    </a>
  );
  return (
    <>
      <header class="masthead">
        <span class="brand">tierfit</span>
        <nav aria-label="Views">{general.map(link)}</nav>
        {hasPair && (
          <nav aria-label="Two machines">
            <span class="eyebrow">Two machines:</span>
            {pair.map(link)}
          </nav>
        )}
      </header>
      <main>
        {views.map(({ key, content }) => (
          <div key={key} class={`view ${key}-view`} hidden={key !== current.key}>
            {opened.has(key) && content}
          </div>
        ))}
      </main>
      <footer class="colophon">
        <details>
          <summary>This page runs on your machine and sends nothing anywhere. Licences</summary>
          <pre>{LICENCES}</pre>
        </details>
      </footer>
    </>
  );
}

// A browser would otherwise leave the page for a file that is dropped on it.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => event.dataTransfer?.files.length && event.preventDefault());
render(<Page />, document.getElementById("app") as HTMLElement);
