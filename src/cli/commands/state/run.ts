import { counted, numeral } from "../../../model/count.js";
import { copyFleet } from "../../../store/fleet/copy.js";
import { withStoredFleet } from "../../input/stored-fleet.js";
import { print } from "../../output/terminal.js";

interface Flags {
  readonly wait?: number;
}

export async function runCopy(from: string, to: string, { wait }: Flags): Promise<void> {
  await withStoredFleet(from, wait, (store) => copyFleet(store, to, { wait }));
  await withStoredFleet(to, wait, (_, { count, number }) =>
    print([`Copied ${counted(count, "job")}, as of decision ${numeral(number)}.`]),
  );
}

export async function runDiscard(
  state: string,
  { through, wait }: Flags & { readonly through: number },
): Promise<void> {
  await withStoredFleet(state, wait, (store) => store.discard(through));
  await print([`Discarded the decisions up to number ${numeral(through)}.`]);
}
