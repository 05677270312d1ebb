import { useEffect, useState } from "preact/hooks";
import { ApiError, asApiError, Client } from "../api/client";
import type { Identity } from "../api/types";
import { Freshness } from "../live/freshness";
import { TrendDesk } from "../trends/trend_desk";
import type { Session } from "./context";
import { keepToken, keptToken, takeTokenFromAddress } from "./token";

interface Outcome {
  session?: Session;
  error?: ApiError;
}

/** An object, so that trying the same token again is a new attempt. */
const attemptWith = (token: string | undefined) => (token ? { token } : undefined);

export function useLogin() {
  const [attempt, setAttempt] = useState(() => attemptWith(takeTokenFromAddress() ?? keptToken()));
  const [outcome, setOutcome] = useState<Outcome>({});

  useEffect(() => {
    const onAddress = () => {
      const token = takeTokenFromAddress();
      if (token) {
        setAttempt({ token });
      }
    };
    addEventListener("hashchange", onAddress);
    return () => removeEventListener("hashchange", onAddress);
  }, []);

  useEffect(() => {
    if (!attempt) {
      return undefined;
    }
    let current = true;
    const end = (error?: ApiError) => {
      if (current) {
        // A controller that is only away still knows the token when the page is loaded again.
        if (error?.status !== 0) {
          keepToken(undefined);
        }
        setOutcome(error ? { error } : {});
        setAttempt(undefined);
      }
    };
    setOutcome({});
    if (!/^[!-~]+$/.test(attempt.token)) {
      end(new ApiError(401, "this is not a token", "give the whole line that 'takt token add' printed"));
      return undefined;
    }
    const client = new Client(attempt.token, end);
    const freshness = new Freshness();
    const trends = new TrendDesk(client);
    client.ask<Identity>("whoami").then(
      (identity) => {
        if (current) {
          keepToken(attempt.token);
          setOutcome({ session: { client, identity, freshness, trends, logOut: () => end() } });
        }
      },
      (error: unknown) => end(asApiError(error)),
    );
    const leave = () => trends.stop();
    addEventListener("pagehide", leave);
    return () => {
      current = false;
      removeEventListener("pagehide", leave);
      leave();
    };
  }, [attempt]);

  return {
    ...outcome,
    trying: attempt !== undefined && !outcome.session,
    logIn: (token: string) => setAttempt(attemptWith(token.trim())),
  };
}
