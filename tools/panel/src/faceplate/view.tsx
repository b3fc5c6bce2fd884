import type { ComponentChildren } from "preact";
import type { Faceplate, Plant } from "../api/types";
import { Card, Picker, Placeholder } from "../parts/card";
import { Settings } from "../parts/value";
import { go, link } from "../route";
import { Alarm } from "./alarm";
import { Controller } from "./controller";
import { LoopTrend } from "./loop_trend";
import { Monitor } from "./monitor";
import { tuningRoles, useFaceplate } from "./roles";

const limitRoles = ["limit_low", "limit_high", "out_low", "out_high", "pv_low", "pv_high"];

interface LoopPageProps {
  plant: Plant;
  view: "faceplate" | "tuning";
  block: string | undefined;
  children: (plate: Faceplate) => ComponentChildren;
}

/** A view of one block, under the means to choose another. */
export function LoopPage({ plant, view, block = plant.loops[0]?.block, children }: LoopPageProps) {
  const { data: plate, error } = useFaceplate(block);
  if (block === undefined) return <Placeholder text="No controller runs." />;
  const options = plant.loops.map((loop) => ({
    value: loop.block,
    text: [loop.block, loop.comment].filter(Boolean).join(" · "),
  }));
  return (
    <>
      <div class="toolbar">
        <Picker label="Loop" value={block} options={options} pick={(next) => go(view, { block: next })} />
        {plate && <a href={link("diagram", { scope: plate.scope, select: plate.block })}>Show in the diagram</a>}
      </div>
      {plate ? children(plate) : <Placeholder text={error} />}
    </>
  );
}

function Parameters({ plate }: { plate: Faceplate }) {
  const { block, roles, settings } = plate;
  const [tuning, limits] = [tuningRoles, limitRoles].map((names) => names.flatMap((name) => roles[name] ?? []));
  return (
    <div class="columns">
      {!!tuning?.length && (
        <Card title="Tuning" aside={<a href={link("tuning", { block })}>Tune</a>}>
          <Settings block={block} signals={tuning} />
        </Card>
      )}
      {!!limits?.length && (
        <Card title="Limits and scales">
          <Settings block={block} signals={[...new Map(limits.map((limit) => [limit.pin, limit])).values()]} />
        </Card>
      )}
      {plate.monitor && <Monitor plate={plate.monitor} />}
      {settings.length > 0 && (
        <details class="card" open={plate.kind !== "controller"}>
          <summary>Other parameters</summary>
          <Settings block={block} signals={settings} />
        </details>
      )}
    </div>
  );
}

export function FaceplateView({ plant, block }: { plant: Plant; block?: string }) {
  return (
    <LoopPage plant={plant} view="faceplate" block={block}>
      {(plate) => (
        <>
          <div class="beside">
            {(plate.kind === "controller" || plate.kind === "station") && <Controller plate={plate} />}
            {plate.kind === "alarm" && <Alarm plate={plate} />}
            {plate.kind === "monitor" && <Monitor plate={plate} />}
            {plate.roles.pv && <LoopTrend plate={plate} />}
          </div>
          <Parameters plate={plate} />
        </>
      )}
    </LoopPage>
  );
}
