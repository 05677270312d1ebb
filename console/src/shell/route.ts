import { useEffect, useState } from "preact/hooks";

export const pages = ["Overview", "Devices", "Variables", "Program", "Trends"] as const;
export type Page = (typeof pages)[number];

export interface Route {
  page: Page;
  parameters: URLSearchParams;
}

export function linkTo(page: Page, parameters: Record<string, string> = {}): string {
  const query = new URLSearchParams(parameters).toString();
  return `#/${page.toLowerCase()}${query && "?"}${query}`;
}

function present(): Route {
  const [, path, query] = /^([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { page: pages.find((page) => linkTo(page) === path) ?? "Overview", parameters: new URLSearchParams(query) };
}

export function useRoute(): Route {
  const [route, setRoute] = useState(present);
  useEffect(() => {
    const update = () => setRoute(present());
    addEventListener("hashchange", update);
    update();
    return () => removeEventListener("hashchange", update);
  }, []);
  return route;
}
