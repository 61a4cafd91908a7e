// The page's side of the worker, where everything that grows with the number of jobs is computed.
import { type Remote, wrap } from "comlink";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Problem } from "./worker/form.js";
import type { Desk, Kind, PlanOf, SourceOf } from "./worker/main.js";

/** The bundled text of worker/main.ts. */
declare const WORKER_CODE: string;
const WORKER_URL = URL.createObjectURL(new Blob([WORKER_CODE], { type: "text/javascript" }));

/** What is true of a whole plan, and the way to ask its worker for any part of it. */
export interface OpenPlan<Plan extends { readonly overview: unknown }> {
  readonly overview: Plan["overview"];
  readonly notices: readonly string[];
  readonly planner: Remote<Plan>;
}

export interface PlanState<Plan extends { readonly overview: unknown }> {
  /** The last good plan, which stays on show beside a problem. */
  readonly plan?: OpenPlan<Plan>;
  readonly problem?: Problem;
  readonly busy: boolean;
}

/** Lets a word be typed, or a slider come to rest, before a slow plan is begun. */
const PAUSE_MS = 150;
/** A plan that takes less than this follows a slider step by step. */
const QUICK_MS = 250;

/** A worker, which holds one source. */
class Thread {
  readonly worker = new Worker(WORKER_URL);
  readonly desk = wrap<Desk>(this.worker);
  isBusy = false;
  isQuick = false;

  constructor(readonly source: unknown) {}

  async open(kind: Kind, limits: object | undefined): ReturnType<Desk["open"]> {
    const started = performance.now();
    const stopped = new Promise<Problem>((resolve) => {
      this.worker.onerror = () => resolve({ field: "jobs", message: "the browser stopped the computation." });
    });
    this.isBusy = true;
    const result = await Promise.race([this.desk.open(kind, this.source, limits), stopped]);
    this.isBusy = false;
    this.isQuick = performance.now() - started < QUICK_MS;
    return result;
  }
}

/**
 * Ending a worker is the only way to stop what it computes. So a request never waits behind a stale one: it takes
 * the worker that has read its source if that is idle, and otherwise a new one. Both arguments must be memoised.
 */
export function usePlan<K extends Kind>(kind: K, source: SourceOf<K>, limits?: object): PlanState<PlanOf<K>> {
  type State = Omit<PlanState<PlanOf<K>>, "busy"> & { source?: unknown; limits?: object };
  const [state, setState] = useState<State>({});
  const threads = useRef<{ shown?: Thread; latest?: Thread }>({}).current;

  useEffect(() => {
    let isWanted = true;
    const idle = (): Thread | undefined =>
      threads.latest?.source === source && !threads.latest?.isBusy ? threads.latest : undefined;
    const ask = async (): Promise<void> => {
      const thread = idle() ?? new Thread(source);
      if (threads.latest !== thread && threads.latest !== threads.shown) threads.latest?.worker.terminate();
      threads.latest = thread;
      const result = await thread.open(kind, limits);
      if (thread !== threads.latest || !(isWanted || thread.isQuick)) return;
      if ("field" in result) {
        if (isWanted) setState(({ plan }) => ({ plan, problem: result, source, limits }));
        return;
      }
      thread.desk.show();
      if (threads.shown !== thread) threads.shown?.worker.terminate();
      threads.shown = thread;
      setState({
        plan: { ...result, planner: thread.desk.plan } as unknown as State["plan"],
        source,
        limits,
      });
    };
    const timer = setTimeout(ask, idle()?.isQuick ? 0 : PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [kind, source, limits, threads]);

  useEffect(
    () => () => {
      for (const thread of Object.values(threads)) thread.worker.terminate();
    },
    [threads],
  );
  return { ...state, busy: state.source !== source || state.limits !== limits };
}

/** The latest answer to a question, which must be memoised. The old answer stays until the new one comes. */
export function useAnswer<Answer>(ask: () => Promise<Answer> | Answer): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let wanted = true;
    Promise.resolve(ask()).then((value) => wanted && setAnswer(value));
    return () => {
      wanted = false;
    };
  }, [ask]);
  return answer;
}
