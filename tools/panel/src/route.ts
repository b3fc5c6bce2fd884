// The address says all that is shown, so that it survives a reload and can be bookmarked.

import { signal } from "@preact/signals";
import { type Query, withQuery } from "./api/http";

export type View = "overview" | "faceplate" | "trends" | "diagram" | "tuning";

function current() {
  const [, view = "", query = ""] = /^#\/(\w*)\??(.*)$/.exec(location.hash) ?? [];
  return { view: view || "overview", query: new URLSearchParams(query) };
}

export const route = signal(current());
addEventListener("hashchange", () => (route.value = current()));

export function link(view: View, query: Query = {}): string {
  return withQuery(`#/${view}`, query);
}

export function go(view: View, query: Query): void {
  location.hash = link(view, query);
}

/** Changes the address without a step in the browser's history. */
export function stay(view: View, query: Query): void {
  history.replaceState(null, "", link(view, query));
  route.value = current();
}
