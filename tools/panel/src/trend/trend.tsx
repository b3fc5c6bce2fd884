import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { clock, read } from "../api/live";
import type { Point, Range } from "../api/types";
import { Problem } from "../parts/dialog";
import { isForced, Quantity } from "../parts/value";
import { dayOf, duration, isContinuous, moment, timeOfDay } from "../text/format";
import { Chart, type Stroke, Swatch } from "./chart";
import { csvOf, download } from "./csv";
import { type Recording, useRecording } from "./recording";

export interface Pen extends Pick<Point, "point" | "type" | "unit"> {
  label: string;
  stroke: Stroke;
}

/** Pens that share a y axis. */
export interface Pane {
  pens: Pen[];
  scale?: Range;
}

/** A stretch of time in milliseconds. Without an end it follows the clock. */
interface Window {
  span: number;
  end?: number;
}

const minute = 60_000;
const spans = [1, 2, 5, 15, 30, 60].map((minutes) => minutes * minute);
const [leastSpan, greatestSpan] = [2000, 240 * minute];

function Controls({ window, now, show }: { window: Window; now: number; show: (window: Window) => void }) {
  const { span, end } = window;
  const zoom = (factor: number) => {
    const next = Math.min(Math.max(span * factor, leastSpan), greatestSpan);
    show({ span: next, end: end === undefined ? end : Math.min(end + (next - span) / 2, now) });
  };
  const pan = (share: number) => show({ span, end: Math.min((end ?? now) + share * span, now) });
  return (
    <>
      <select
        aria-label="Span"
        value={span}
        onChange={(event) => show({ end, span: Number(event.currentTarget.value) })}
      >
        {[...new Set([...spans, span])].map((each) => (
          <option key={each} value={each}>
            {duration(each / 1000).replace(/ 0 \w+$/, "")}
          </option>
        ))}
      </select>
      <div class="group">
        <button aria-label="Earlier" title="Earlier" onClick={() => pan(-0.5)}>
          ‹
        </button>
        <button aria-label="Zoom out" title="Zoom out" onClick={() => zoom(2)}>
          −
        </button>
        <button aria-label="Zoom in" title="Zoom in, or drag across the trend" onClick={() => zoom(0.5)}>
          +
        </button>
        <button aria-label="Later" title="Later" disabled={end === undefined} onClick={() => pan(0.5)}>
          ›
        </button>
      </div>
      <button onClick={() => show({ span, end: end === undefined ? now : undefined })}>
        {end === undefined ? "Pause" : "Resume"}
      </button>
    </>
  );
}

interface LegendProps {
  pane: Pane;
  recording: Recording;
  /** The time whose values are shown. Without one they are live. */
  at?: number;
  remove?: (point: string) => void;
}

function Legend({ pane, recording, at, remove }: LegendProps) {
  const valueOf = ({ point, type }: Pen) => {
    if (at === undefined) return read(point);
    const sample = recording.column(point)[recording.rowsUpTo(at) - 1] ?? undefined;
    return type === "BOOL" && sample !== undefined ? sample === 1 : sample;
  };
  return (
    <ul class="legend">
      {pane.pens.map((pen) => (
        <li key={pen.point} title={pen.point} data-pen={pen.point}>
          <Swatch stroke={pen.stroke} />
          {pen.label}
          <Quantity value={valueOf(pen)} unit={pen.unit} type={pen.type} scale={pane.scale} />
          {isForced(pen.point) && <span class="badge warning">forced</span>}
          {remove && (
            <button aria-label={`Remove ${pen.point}`} onClick={() => remove(pen.point)}>
              ×
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

interface TrendProps {
  panes: Pane[];
  remove?: (point: string) => void;
  /** More for the toolbar. */
  children?: ComponentChildren;
}

/** Charts above each other, on one time axis. */
export function Trend({ panes, remove, children }: TrendProps) {
  const { recording, problem } = useRecording([...new Set(panes.flatMap(({ pens }) => pens.map((pen) => pen.point)))]);
  const [window, show] = useState<Window>({ span: 2 * minute });
  const [cursor, setCursor] = useState<number | undefined>(undefined);
  const group = useId();

  const now = clock.value ?? Date.now();
  const end = window.end ?? now;
  const range: Range = [end - window.span, end];
  const at = cursor ?? window.end;
  const visible = <T,>(list: T[]) => list.slice(Math.max(recording.rowsUpTo(range[0]) - 1, 0), recording.rowsUpTo(end));
  const save = () => download(`trend-${dayOf(end)}-${timeOfDay(end).replaceAll(":", "")}.csv`, csvOf(recording, range));

  return (
    <section class="card trend" aria-label="Trend">
      <div class="toolbar">
        <Controls window={window} now={now} show={show} />
        <button onClick={save}>Export CSV</button>
        {children}
        <span class="when">
          {window.end !== undefined && <span class="badge active">paused</span>}
          {at !== undefined && <small> values at {moment(at)}</small>}
        </span>
      </div>
      <Problem>{problem}</Problem>
      {panes.map((pane, index) => {
        const isBinary = pane.pens.every((pen) => pen.type === "BOOL");
        return (
          <div key={index} class={isBinary ? "pane binary" : "pane"}>
            <Legend pane={pane} recording={recording} at={at} remove={remove} />
            <Chart
              strokes={pane.pens.map(({ stroke, type }) => ({ stepped: !isContinuous(type), ...stroke }))}
              data={[visible(recording.times), ...pane.pens.map((pen) => visible(recording.column(pen.point)))]}
              window={range}
              isClock
              isBinary={isBinary}
              leastSpan={pane.scale && (pane.scale[1] - pane.scale[0]) / 50}
              group={group}
              point={setCursor}
              zoom={([from, to]) => show({ span: Math.max(Math.round(to - from), leastSpan), end: to })}
            />
          </div>
        );
      })}
    </section>
  );
}
