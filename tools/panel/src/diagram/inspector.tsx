import { useFetched } from "../api/fetched";
import { withQuery } from "../api/http";
import { status, useLive } from "../api/live";
import type { Block, FoundPoints, Plant, Terminal } from "../api/types";
import { StatusWords } from "../faceplate/status_words";
import { Card } from "../parts/card";
import { Problem } from "../parts/dialog";
import { PointValue } from "../parts/value";
import { link } from "../route";
import { capitalised } from "../text/format";
import { isBlock } from "./shapes";

const mostPins = 64;

function Pins({ pins }: { pins: { name: string; point: string | null }[] }) {
  const named = pins.flatMap(({ name, point }) => (point === null ? [] : { name, point })).slice(0, mostPins);
  const points = named.map((pin) => pin.point);
  const { data, error } = useFetched<FoundPoints>(
    points.length > 0 ? withQuery("points", { point: points }) : undefined,
  );
  useLive(data?.points.map(({ point }) => point) ?? []);
  return (
    <dl class="rows">
      <Problem>{error}</Problem>
      {data?.points.map((point, index) => (
        <div key={index}>
          <dt title={point.comment}>
            <a href={link("trends", { point: point.point })}>{named[index]?.name}</a>
          </dt>
          <dd>
            <PointValue point={point} label={point.point} exact={point.write !== null} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

function BlockDetails({ block, plant }: { block: Block; plant: Plant }) {
  const finding = status.value?.findings.find((each) => each.block === block.id);
  const tuned = plant.loops.find((loop) => loop.tuner === block.id);
  return (
    <>
      <p class="links">
        {block.kind === "instance" && <a href={link("diagram", { scope: block.id })}>Open the block</a>}
        {block.faceplate && block.faceplate !== "tuner" && (
          <a href={link("faceplate", { block: block.id })}>Open the faceplate</a>
        )}
        {tuned && <a href={link("tuning", { block: tuned.block })}>Tune the loop</a>}
      </p>
      {finding ? (
        <p>
          <span class={finding.is_error ? "badge error" : "badge warning"}>
            {finding.is_error ? "error" : "warning"}
          </span>{" "}
          {capitalised(finding.meaning)}
        </p>
      ) : (
        <StatusWords point={block.status} />
      )}
      <h3>Outputs</h3>
      <Pins pins={block.outputs} />
      <h3>Inputs</h3>
      <Pins pins={block.inputs} />
    </>
  );
}

/** Every pin of the selected block, to be read, trended and written. */
export function Inspector({ subject, plant, close }: { subject: Block | Terminal; plant: Plant; close: () => void }) {
  const closer = (
    <button aria-label="Close" onClick={close}>
      ×
    </button>
  );
  return (
    <Card title={subject.name || subject.type} aside={closer}>
      <p class="comment">{[subject.type, subject.comment].filter(Boolean).join(" · ")}</p>
      {isBlock(subject) ? (
        subject.kind !== "expression" && <BlockDetails block={subject} plant={plant} />
      ) : (
        <>
          <Pins pins={[subject]} />
          {subject.scope && <a href={link("diagram", { scope: subject.scope })}>Go to {subject.scope}</a>}
        </>
      )}
    </Card>
  );
}
