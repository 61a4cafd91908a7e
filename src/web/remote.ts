// The page's side of the worker, where everything that grows with the number of jobs is computed.
import { type Remote, wrap } from "comlink";
import { useEffect, useState } from "preact/hooks";
import type { Problem } from "./worker/draft.js";
import type { Planner, Source } from "./worker/main.js";
import type { Overview } from "./worker/plan.js";

/** The bundled text of worker/main.ts. */
declare const WORKER_CODE: string;
const WORKER_URL = URL.createObjectURL(new Blob([WORKER_CODE], { type: "text/javascript" }));

/** A plan, and the worker that holds it. */
export interface OpenPlan {
  readonly overview: Overview;
  readonly notices: readonly string[];
  readonly planner: Remote<Planner>;
  readonly worker: Worker;
}

interface PlanState {
  /** The last good plan, which stays on show beside a problem. */
  readonly plan?: OpenPlan;
  readonly problem?: Problem;
  readonly settled?: Source;
}

/** Lets a word be typed before it is judged. */
const TYPING_PAUSE_MS = 150;

/** Each source gets a worker of its own, since ending a worker is the only way to stop what it computes. */
export function usePlan(source: Source): PlanState & { readonly busy: boolean } {
  const [state, setState] = useState<PlanState>({});
  useEffect(() => {
    let unfinished: Worker | undefined;
    const fail = (problem: Problem): void => {
      unfinished?.terminate();
      setState(({ plan }) => ({ plan, problem, settled: source }));
    };
    const timer = setTimeout(async () => {
      const worker = new Worker(WORKER_URL);
      const planner = wrap<Planner>(worker);
      unfinished = worker;
      worker.onerror = () => fail({ field: "jobs", message: "the browser stopped the computation." });
      const result = await planner.open(source);
      if (worker !== unfinished) return;
      if ("field" in result) return fail(result);
      unfinished = undefined;
      setState({ plan: { ...result, planner, worker }, settled: source });
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      unfinished?.terminate();
      unfinished = undefined;
    };
  }, [source]);
  const worker = state.plan?.worker;
  useEffect(() => () => worker?.terminate(), [worker]);
  return { ...state, busy: state.settled !== source };
}

/** The latest answer to a question, which must be memoised. The old answer stays until the new one comes. */
export function useAnswer<Answer>(ask: () => Promise<Answer>): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let wanted = true;
    ask().then((value) => wanted && setAnswer(value));
    return () => {
      wanted = false;
    };
  }, [ask]);
  return answer;
}
