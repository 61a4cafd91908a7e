import { counted, numeral } from "../../../model/count.js";
import { copyFleet, type FleetStore, openFleet } from "../../../store/index.js";
import { print, warn } from "../../output/terminal.js";

interface Flags {
  readonly wait?: number;
}

export function runCopy(from: string, to: string, { wait }: Flags): Promise<void> {
  return withFleet(from, wait, async (store) => {
    await copyFleet(store, to, { wait });
    await withFleet(to, wait, async (copy) => {
      const [count, number] = await copy.read((fleet) => [fleet.count, fleet.number]);
      await print([`Copied ${counted(count, "job")}, as of decision ${numeral(number)}.`]);
    });
  });
}

export function runDiscard(
  state: string,
  { through, wait }: Flags & { readonly through: number },
): Promise<void> {
  return withFleet(state, wait, async (store) => {
    await store.discard(through);
    await print([`Discarded the decisions up to number ${numeral(through)}.`]);
  });
}

async function withFleet(
  where: string,
  wait: Flags["wait"],
  use: (store: FleetStore) => Promise<void>,
): Promise<void> {
  const store = await openFleet(where, { wait, onNotice: warn });
  await use(store).finally(() => store.close());
}
