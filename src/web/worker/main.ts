// The worker. It holds one source for its whole life, and the latest plan made from it.
import { expose } from "comlink";
import { messageOf } from "../../model/errors.js";
import { parseReport } from "../../show/rebalance-report.js";
import { curveOf, planOf, readDraft } from "./fleet/draft.js";
import { LivePlan } from "./fleet/live.js";
import { RebalancePlan } from "./fleet/rebalance.js";
import { FieldError, type Notify, type Problem } from "./form.js";
import { ownOf } from "./own.js";
import { planDraft, replayPair } from "./pair/draft.js";

/** Each reads a kind of source, and gives back the way to make a plan of it under any limits. */
const OPENERS = {
  pairLog: (log: string) => () => replayPair(log),
  pairDraft: planDraft,
  fleetLog: (log: string) => () => new LivePlan(log),
  rebalance: (text: string) => () => new RebalancePlan(parseReport(text)),
  // The curve takes several rebalances, so it has a worker of its own and keeps no search or slider waiting.
  rebalanceCurve: (text: string) => () => curveOf(parseReport(text)),
  own: (inside: Parameters<typeof ownOf>[0]) => () => ({ overview: ownOf(inside) }),
  fleetDraft: readDraft(planOf),
  fleetDraftCurve: readDraft(curveOf),
};

type Openers = typeof OPENERS;
export type Kind = keyof Openers;
export type SourceOf<K extends Kind> = Parameters<Openers[K]>[0];
export type PlanOf<K extends Kind> = ReturnType<Awaited<ReturnType<Openers[K]>>>;

type MakePlan = (limits: unknown) => { readonly overview: unknown };
type Opener = (source: unknown, onNotice: Notify) => MakePlan | Promise<MakePlan>;

const notices: string[] = [];
let makePlan: MakePlan | undefined;
let made: ReturnType<MakePlan> | undefined;

const desk = {
  /** The page calls its methods through comlink. It is the plan on show, which a stale or failed one does not replace. */
  plan: undefined as ReturnType<MakePlan> | undefined,

  async open(
    kind: Kind,
    source: unknown,
    limits: unknown,
  ): Promise<{ overview: unknown; notices: string[] } | Problem> {
    try {
      makePlan ??= await (OPENERS[kind] as Opener)(source, (notice) => notices.push(notice));
      made = makePlan(limits);
      return { overview: made.overview, notices };
    } catch (error) {
      return { field: error instanceof FieldError ? error.field : "jobs", message: messageOf(error) };
    }
  },

  show(): void {
    desk.plan = made;
  },
};

export type Desk = typeof desk;

expose(desk);
