import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Range } from "../api/types";

export interface Stroke {
  colour: string;
  dashed?: boolean;
  stepped?: boolean;
}

/** Red, orange and yellow are kept for what is abnormal. */
const colours = ["#17457a", "#2a7247", "#6a4a9c", "#1f7f8c", "#30343a", "#5b8fd6", "#7a6a58", "#a1578f"];

export function strokeFor(index: number): Stroke {
  return { colour: colours[index % colours.length] ?? "black", dashed: index >= colours.length };
}

export function Swatch({ stroke }: { stroke: Stroke }) {
  return (
    <svg class="swatch" viewBox="0 0 22 8" aria-hidden="true">
      <path d="M0 4H22" stroke={stroke.colour} stroke-width="3" stroke-dasharray={stroke.dashed ? "6 2" : undefined} />
    </svg>
  );
}

interface ChartProps {
  strokes: Stroke[];
  data: uPlot.AlignedData;
  window: Range;
  /** The x axis is the time of day, in milliseconds. Else it is in seconds. */
  isClock?: boolean;
  isBinary?: boolean;
  /** The y axis shows at least this much, so that noise does not fill it. */
  leastSpan?: number;
  /** Charts of one group share their cursor. */
  group?: string;
  point?: (x: number | undefined) => void;
  zoom?: (window: Range) => void;
}

const axis: uPlot.Axis = {
  stroke: "#4d535a",
  font: "12px system-ui, sans-serif",
  grid: { stroke: "#dcdee1", width: 1 },
  ticks: { show: false },
};

const clockLabels = [
  [86_400_000, "{MM}-{DD}"],
  [60_000, "{HH}:{mm}"],
  [1000, "{HH}:{mm}:{ss}"],
  [1, "{mm}:{ss}.{fff}"],
].map((label) => [...label, null, null, null, null, null, null, 1]);

function yRange({ isBinary, leastSpan = 0 }: ChartProps, low: number | null, high: number | null): Range {
  if (isBinary) return [-0.2, 1.2];
  if (low === null || high === null) return [0, 1];
  const span = Math.max(1.15 * (high - low), leastSpan, 1e-3 * Math.abs(high)) || 1;
  return [(low + high - span) / 2, (low + high + span) / 2];
}

function optionsOf(latest: { current: ChartProps }): uPlot.Options {
  const { strokes, isClock = false, isBinary, group, zoom } = latest.current;
  const steps = uPlot.paths.stepped?.({ align: 1 });
  const plain = (_: uPlot, ticks: number[]) => ticks.map((tick) => String(Number(tick.toPrecision(10))));
  return {
    width: 0,
    height: 0,
    ms: 1,
    pxAlign: isClock,
    padding: [8, 28, 0, 0],
    legend: { show: false },
    cursor: {
      show: zoom !== undefined,
      y: false,
      drag: { setScale: false, dist: 8 },
      sync: group
        ? { key: group, filters: { pub: (event) => event !== "mousedown" && event !== "mouseup" } }
        : undefined,
    },
    scales: {
      x: { time: isClock, range: () => latest.current.window },
      y: { range: (_, low, high) => yRange(latest.current, low, high) },
    },
    axes: [
      { ...axis, size: 24, space: 90, values: isClock ? clockLabels : (_, ticks) => ticks.map((tick) => `${tick} s`) },
      { ...axis, size: 58, space: 26, values: plain, ...(isBinary && { splits: [0, 1] }) },
    ],
    series: [
      {},
      ...strokes.map(({ colour, dashed, stepped }) => ({
        stroke: colour,
        width: 1.75,
        dash: dashed ? [8, 4] : undefined,
        points: { show: false },
        ...(stepped && { paths: steps }),
      })),
    ],
    hooks: {
      setCursor: [
        (plot) => {
          const { left = -1 } = plot.cursor;
          latest.current.point?.(left < 0 ? undefined : plot.posToVal(left, "x"));
        },
      ],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 0) latest.current.zoom?.([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}

/** A uPlot that fills its box. */
export function Chart(props: ChartProps) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;

  const shape = JSON.stringify([props.strokes, props.isBinary]);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const created = new uPlot({ ...optionsOf(latest), ...size() }, latest.current.data, element);
    const observer = new ResizeObserver(() => created.setSize(size()));
    observer.observe(element);
    plot.current = created;
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, [shape]);

  useLayoutEffect(() => plot.current?.setData(props.data));
  return <div class="chart" ref={box} />;
}
