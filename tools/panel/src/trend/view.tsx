import { useEffect, useState } from "preact/hooks";
import { get, withQuery } from "../api/http";
import { epoch } from "../api/live";
import type { FoundPoint, FoundPoints, Plant } from "../api/types";
import { Card, Placeholder } from "../parts/card";
import { usePointSearch } from "../parts/point_search";
import { stay } from "../route";
import { unitOf } from "../text/format";
import { strokeFor } from "./chart";
import { type Pane, Trend } from "./trend";

const mostPens = 16;

/** Each is asked for alone, so that a point which an online change has removed does not take the others with it. */
function useDescriptions(points: string[]): Map<string, FoundPoint | undefined> {
  const [known, setKnown] = useState(new Map<string, FoundPoint | undefined>());
  const names = JSON.stringify(points);
  const currentEpoch = epoch.value;
  useEffect(() => {
    let isWanted = true;
    const describe = async (point: string) => {
      const found = await get<FoundPoints>(withQuery("points", { point })).catch(() => undefined);
      return [point, found?.points[0]] as const;
    };
    void Promise.all((JSON.parse(names) as string[]).map(describe)).then((all) => isWanted && setKnown(new Map(all)));
    return () => {
      isWanted = false;
    };
  }, [names, currentEpoch]);
  return known;
}

/** A pane for each unit, and one for each BOOL. */
function panesOf(points: FoundPoint[]): Pane[] {
  const panes = new Map<string, Pane>();
  points.forEach((point, index) => {
    const key = point.type === "BOOL" ? `BOOL ${point.point}` : unitOf(point);
    const pens = panes.get(key)?.pens ?? [];
    panes.set(key, { pens: [...pens, { ...point, label: point.point, stroke: strokeFor(index) }] });
  });
  return [...panes.values()];
}

function Chooser({ points, toggle }: { points: string[]; toggle: (point: string) => void }) {
  const [search, setSearch] = useState("");
  const found = usePointSearch(search, 50);
  return (
    <Card
      title="Points"
      aside={
        <small>
          {points.length} of {mostPens} pens
        </small>
      }
    >
      <input
        type="search"
        aria-label="Search points"
        placeholder="Search all points"
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      <div class="choices">
        {found?.points.map(({ point, comment }) => (
          <label key={point}>
            <input
              type="checkbox"
              checked={points.includes(point)}
              disabled={points.length >= mostPens && !points.includes(point)}
              onChange={() => toggle(point)}
            />
            <span>
              {point} <small>{comment}</small>
            </span>
          </label>
        ))}
        {found?.more && <Placeholder text="Search to find the others." />}
        {found?.points.length === 0 && <Placeholder text="No point matches." />}
      </div>
    </Card>
  );
}

export function TrendsView({ plant, chosen }: { plant: Plant; chosen?: string[] }) {
  const wanted = chosen ?? plant.loops.slice(0, 4).map((loop) => loop.tag);
  const points = [...new Set(wanted)].filter(Boolean).slice(0, mostPens);
  const known = useDescriptions(points);
  const toggle = (point: string) => {
    const next = points.includes(point) ? points.filter((other) => other !== point) : [...points, point];
    stay("trends", { point: next.length > 0 ? next : "" });
  };

  const described = points.flatMap((point) => {
    const description = known.get(point);
    return description ? { ...description, point } : [];
  });
  const unknown = points.filter((point) => known.has(point) && !known.get(point));
  return (
    <div class="beside trends">
      <Chooser points={points} toggle={toggle} />
      {points.length === 0 ? (
        <Placeholder text="Choose the points to trend." />
      ) : (
        <Trend panes={panesOf(described)} remove={toggle}>
          {unknown.map((point) => (
            <button key={point} onClick={() => toggle(point)}>
              No point {point} ×
            </button>
          ))}
        </Trend>
      )}
    </div>
  );
}
