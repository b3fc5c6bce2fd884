import { useEffect, useRef, useState } from "preact/hooks";
import { useFetched } from "../api/fetched";
import { withQuery } from "../api/http";
import type { FoundPoints } from "../api/types";

const typingMs = 150;

/** The points that match a search. The last ones found stay until the next have come. */
export function usePointSearch(typed: string | undefined, limit: number): FoundPoints | undefined {
  const [search, setSearch] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed), typingMs);
    return () => clearTimeout(timer);
  }, [typed]);

  const path = search === undefined ? undefined : withQuery("points", { search, limit: String(limit) });
  const { data, error } = useFetched<FoundPoints>(path);
  const last = useRef(data);
  if (data || error || !path) last.current = data;
  return last.current;
}
