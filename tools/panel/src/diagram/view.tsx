import { useEffect, useRef, useState } from "preact/hooks";
import { useFetched } from "../api/fetched";
import { withQuery } from "../api/http";
import type { Diagram, Plant } from "../api/types";
import { Picker, Placeholder } from "../parts/card";
import { go, link, stay } from "../route";
import { Drawing } from "./drawing";
import { Inspector } from "./inspector";
import { layOut, type Sheet } from "./layout";

const zoomStep = 1.25;
/** A sheet that would have to be smaller to fit is scrolled instead. */
const leastReadableZoom = 0.75;

/** The way back out of an instance. */
function Path({ diagram: { scope, type, task, runs } }: { diagram: Diagram }) {
  const names = scope.split(".");
  const upTo = (count: number) => names.slice(0, count).join(".");
  return (
    <span class="path">
      {names.slice(0, -1).map((name, index) => (
        <span key={index}>
          <a href={link("diagram", { scope: upTo(index + 1), select: upTo(index + 2) })}>{name}</a> ›{" "}
        </span>
      ))}
      {type && <strong>{names.at(-1)} </strong>}
      <small>
        {type && `${type}, `}
        {runs ? `in task ${task}` : "does not run"}
      </small>
    </span>
  );
}

export function DiagramView({ plant, scope: given, selected }: { plant: Plant; scope?: string; selected: string }) {
  const scope = given ?? plant.programs[0]?.name;
  const { data: diagram, error } = useFetched<Diagram>(scope && withQuery("diagram", { scope }));
  const [laidOut, setLaidOut] = useState<{ scope: string; sheet?: Sheet } | undefined>(undefined);
  const [zoom, setZoom] = useState(1);
  const frame = useRef<HTMLDivElement>(null);
  const room = () => (frame.current?.clientWidth ?? 1000) - 2;

  useEffect(() => {
    if (!diagram) return;
    let isWanted = true;
    void layOut(diagram, room())
      .catch(() => undefined)
      .then((sheet) => {
        if (!isWanted) return;
        setLaidOut({ scope: diagram.scope, sheet });
        if (sheet) setZoom(Math.min(Math.max(room() / sheet.width, leastReadableZoom), 1));
      });
    return () => {
      isWanted = false;
    };
  }, [diagram]);

  const isLaidOut = diagram !== undefined && laidOut?.scope === diagram.scope;
  const sheet = isLaidOut ? laidOut.sheet : undefined;
  useEffect(() => {
    frame.current?.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [sheet, selected]);

  if (scope === undefined) return <Placeholder text="The file has no program." />;
  const subject = sheet?.shapes.find((shape) => shape.subject.id === selected)?.subject;
  const fit = () =>
    sheet && setZoom(Math.min(room() / sheet.width, (frame.current?.clientHeight ?? 0) / (sheet.height + 8), 1.5));
  return (
    <>
      <div class="toolbar">
        <Picker
          label="Program"
          value={scope.split(".")[0] ?? scope}
          options={plant.programs.map(({ name, simulation }) => ({
            value: name,
            text: simulation ? `${name} (simulation)` : name,
          }))}
          pick={(next) => go("diagram", { scope: next })}
        />
        {diagram && <Path diagram={diagram} />}
        <div class="group last">
          <button aria-label="Zoom out" onClick={() => setZoom(Math.max(zoom / zoomStep, 0.1))}>
            −
          </button>
          <button onClick={fit}>Fit</button>
          <button aria-label="Zoom in" onClick={() => setZoom(Math.min(zoom * zoomStep, 3))}>
            +
          </button>
        </div>
      </div>
      <div class="diagram">
        <div class="sheet" ref={frame}>
          {sheet ? (
            <Drawing sheet={sheet} scope={scope} selected={selected} zoom={zoom} />
          ) : (
            <Placeholder text={isLaidOut ? "This diagram could not be laid out." : error} />
          )}
        </div>
        {subject && (
          <Inspector key={subject.id} subject={subject} plant={plant} close={() => stay("diagram", { scope })} />
        )}
      </div>
    </>
  );
}
