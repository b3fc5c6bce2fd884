import { useEffect, useRef } from "preact/hooks";
import type { Plant } from "../api/types";
import { stay } from "../route";
import { Alarms, Findings, Forces } from "./abnormal";
import { Loops } from "./loops";
import { Points } from "./points";
import { Devices, Tasks } from "./system";

function Search({ search }: { search: string }) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent) => {
      if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
        event.preventDefault();
        input.current?.focus();
      }
    };
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);

  return (
    <input
      ref={input}
      type="search"
      aria-label="Search"
      placeholder="Search loops, points and alarms ( / )"
      value={search}
      onInput={(event) => stay("overview", { search: event.currentTarget.value || undefined })}
    />
  );
}

export function Overview({ plant, search }: { plant: Plant; search: string }) {
  return (
    <>
      <div class="toolbar">
        <Search search={search} />
      </div>
      <div class="overview">
        <div class="abnormal">
          <Alarms search={search} />
          <Findings search={search} />
          <Forces search={search} />
        </div>
        <Loops loops={plant.loops} search={search} />
        <div class="halves">
          <div class="stack">
            <Tasks />
            <Devices search={search} />
          </div>
          <Points search={search} />
        </div>
      </div>
    </>
  );
}
