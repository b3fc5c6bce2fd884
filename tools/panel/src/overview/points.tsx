import { useLive } from "../api/live";
import { Card, Placeholder } from "../parts/card";
import { usePointSearch } from "../parts/point_search";
import { PointValue } from "../parts/value";
import { link } from "../route";

export function Points({ search }: { search: string }) {
  const found = usePointSearch(search, search ? 30 : 10);
  useLive(found?.points.map(({ point }) => point) ?? []);
  return (
    <Card title="Points" aside={found?.more && <small>the first {found.points.length}; search for others</small>}>
      {found?.points.length === 0 && <Placeholder text="No point matches." />}
      <dl class="rows">
        {found?.points.map((point) => (
          <div key={point.point}>
            <dt>
              <a href={link("trends", { point: point.point })}>{point.point}</a> <small>{point.comment}</small>
            </dt>
            <dd>
              <PointValue point={point} label={point.point} />
            </dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
