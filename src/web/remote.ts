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

/** Lets a word be typed before it is judged. */
const TYPING_PAUSE_MS = 150;

/**
 * Each source gets a worker of its own, since ending a worker is the only way to stop what it computes. New
 * limits go to the same worker, at once, so that a plan follows a slider. Both must be memoised.
 */
export function usePlan<K extends Kind>(kind: K, source: SourceOf<K>, limits?: object): PlanState<PlanOf<K>> {
  type State = Omit<PlanState<PlanOf<K>>, "busy"> & { source?: unknown; limits?: object };
  const [state, setState] = useState<State>({});
  const [worker, setWorker] = useState<{ readonly source: unknown; readonly open: Open }>();
  type Open = (limits: object | undefined) => void;
  const shown = useRef<Worker>(undefined);

  useEffect(() => {
    let thread: Worker | undefined;
    let wanted = true;
    const timer = setTimeout(() => {
      thread = new Worker(WORKER_URL);
      const desk = wrap<Desk>(thread);
      const fail = (problem: Problem, limits?: object): void =>
        setState(({ plan }) => ({ plan, problem, source, limits }));
      const open = latestOnly(async (limits: object | undefined) => {
        (thread as Worker).onerror = () =>
          fail({ field: "jobs", message: "the browser stopped the computation." }, limits);
        const result = await desk.open(kind, source, limits);
        if (!wanted) return;
        if ("field" in result) return fail(result, limits);
        if (shown.current !== thread) shown.current?.terminate();
        shown.current = thread;
        setState({ plan: { ...result, planner: desk.plan } as unknown as State["plan"], source, limits });
      });
      setWorker({ source, open });
    }, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
      if (thread !== shown.current) thread?.terminate();
    };
  }, [kind, source]);

  useEffect(() => {
    if (worker?.source === source) worker?.open(limits);
  }, [worker, source, limits]);
  useEffect(() => () => shown.current?.terminate(), []);
  return { ...state, busy: state.source !== source || state.limits !== limits };
}

/** Runs one call at a time. Of those that come meanwhile, only the last runs, so a drag builds no queue. */
function latestOnly<Value>(run: (value: Value) => Promise<void>): (value: Value) => void {
  let waiting: Value[] = [];
  let running = false;
  return async (value) => {
    waiting = [value];
    if (running) return;
    running = true;
    while (waiting.length > 0) await run(waiting.pop() as Value);
    running = false;
  };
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
