import { useEffect, useState } from "preact/hooks";
import { get, reasonOf, Refusal } from "./http";
import { epoch } from "./live";

const retryMs = 1500;

export interface Fetched<T> {
  data?: T;
  error?: string;
}

/** A description of the running program, which is fetched anew after an online change or a restart. */
export function useFetched<T>(path: string | undefined): Fetched<T> {
  const [answer, setAnswer] = useState<Fetched<T> & { path?: string }>({});
  const currentEpoch = epoch.value;

  useEffect(() => {
    if (path === undefined || currentEpoch === undefined) return;
    let isWanted = true;
    const attempt = () => {
      if (!isWanted) return;
      get<T>(path).then(
        (data) => {
          if (isWanted) setAnswer({ path, data });
        },
        (failure: unknown) => {
          if (isWanted) setAnswer({ path, error: reasonOf(failure) });
          if (!(failure instanceof Refusal) || failure.status >= 500) setTimeout(attempt, retryMs);
        },
      );
    };
    attempt();
    return () => {
      isWanted = false;
    };
  }, [path, currentEpoch]);

  return answer.path === path ? answer : {};
}
