import { useLayoutEffect, useReducer } from "preact/hooks";
import type { Subject } from "./subject";

/** Renders the component again whenever the subject changes. */
export function useSubject(subject: Subject | undefined): void {
  const [, render] = useReducer((count: number) => count + 1, 0);
  useLayoutEffect(() => subject?.subscribe(() => render(undefined)), [subject]);
}
