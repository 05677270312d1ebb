import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { asApiError, type ApiError } from "../api/client";
import type { Reading } from "../api/types";
import { useSession, useWatchlist } from "../session/context";
import { Poller } from "./poller";
import { useSubject } from "./use_subject";

const retryPause = 1_000;

/** Keeps asking while the component is shown. Another question starts without a value. */
export function usePoller<T>(question: () => Promise<T>, period: number): Poller<T> {
  const poller = useMemo(() => new Poller(question, period), [question, period]);
  useSubject(poller);
  useLayoutEffect(() => {
    poller.start();
    return () => poller.stop();
  }, [poller]);
  return poller;
}

/** The same for the machine's state: without fresh answers, the whole page is marked as stale. */
export function useLive<T>(question: () => Promise<T>, period: number): Poller<T> {
  const { freshness } = useSession();
  const poller = usePoller(question, period);
  useLayoutEffect(() => freshness.watch(poller), [freshness, poller]);
  return poller;
}

/** The values of one scan, by name. A name that has just been added has none yet. */
export function useValues(names: readonly string[]): ReadonlyMap<string, Reading> {
  const watchlist = useWatchlist();
  useSubject(watchlist);
  const part = useRef(names);
  part.current = names;
  const key = names.join("\n");
  useLayoutEffect(() => watchlist.want(part, part.current), [watchlist, key]);
  useLayoutEffect(() => () => watchlist.drop(part), [watchlist]);
  return watchlist.values;
}

export interface Answer<T> {
  value?: T;
  error?: ApiError;
}

/** Asks once for what cannot change, and again if no answer came. It never gives the answer to an earlier question. */
export function useAnswer<T>(question: () => Promise<T>): Answer<T> {
  const [state, setState] = useState<Answer<T> & { question?: unknown }>({});
  useEffect(() => {
    let current = true;
    let timer: number | undefined;
    const ask = () => {
      question().then(
        (value) => current && setState({ question, value }),
        (cause: unknown) => {
          const error = asApiError(cause);
          if (current) {
            setState({ question, error });
            timer = error.status === 0 || error.status === 503 ? window.setTimeout(ask, retryPause) : undefined;
          }
        },
      );
    };
    ask();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [question]);
  return state.question === question ? state : {};
}

/** Carries out what a button asks for, and keeps its error. */
export function useCommand() {
  const { freshness } = useSession();
  const [state, setState] = useState<{ busy: boolean; error?: ApiError }>({ busy: false });
  const run = (command: () => Promise<unknown>, onSuccess?: () => void) => {
    setState({ busy: true });
    void command()
      .then(
        () => {
          setState({ busy: false });
          onSuccess?.();
        },
        (error: unknown) => setState({ busy: false, error: asApiError(error) }),
      )
      .finally(() => freshness.refreshAll());
  };
  return { ...state, run, dismiss: () => setState({ busy: false }) };
}
