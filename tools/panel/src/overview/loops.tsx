import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { loopValues, useLive } from "../api/live";
import type { Loop, LoopValues, Value } from "../api/types";
import { Card, Placeholder } from "../parts/card";
import { Quality, Quantity } from "../parts/value";
import { link } from "../route";
import { capitalised, duration, matches } from "../text/format";
import { gistOf, severityOf } from "../text/status_word";
import { type Order, ranked } from "./ranking";

const firstRows = 12;
const rankingMs = 5000;

const measures = [
  { key: "score", heading: "Score", unit: () => "" },
  { key: "error", heading: "Mean error", unit: (loop: Loop) => loop.unit },
  { key: "in_manual", heading: "In manual", unit: () => "%" },
  { key: "at_limit", heading: "At limit", unit: () => "%" },
  { key: "travel", heading: "Travel", unit: () => "%" },
] as const;

const byBlock = (rows: LoopValues[] = []) => new Map(rows.map((row) => [row.block, row]));

/** Words by which a search finds the loops that are not at ease. */
function traitsOf(values: LoopValues | undefined): string[] {
  const mode = values?.mode ?? "auto";
  return [mode !== "auto" && mode, values?.monitor?.oscillating === true && "oscillating"].filter(
    (word) => word !== false,
  );
}

/** Those loops may rank too low to be in sight. */
function Tally({ rows }: { rows: LoopValues[] }) {
  const traits = rows.flatMap(traitsOf);
  return [...new Set(traits)].sort().map((trait) => (
    <a
      key={trait}
      class={trait === "oscillating" ? "badge warning" : "badge active"}
      href={link("overview", { search: trait })}
    >
      {traits.filter((each) => each === trait).length} {trait}
    </a>
  ));
}

function Condition({ values: { status, monitor, tuning } }: { values: LoopValues }) {
  const severity = severityOf(status);
  if (severity === "error") return <span class="badge error">{gistOf(status)}</span>;
  if (tuning) return <span class="badge active">tuning</span>;
  if (monitor?.oscillating === true) {
    return <span class="badge warning">oscillates, {duration(Number(monitor.period))}</span>;
  }
  return <span class={severity === "warning" ? "badge warning" : "live"}>{gistOf(status)}</span>;
}

function Row({ loop, values, isMonitored }: { loop: Loop; values?: LoopValues; isMonitored: boolean }) {
  // Beside a live PV, a missing value is a pin that this controller lacks.
  const optional = (value: Value | undefined, unit: string) =>
    value === null && values?.pv !== null ? null : <Quantity value={value} unit={unit} />;
  // The mean error has no more decimals than the PV.
  const errorSpan = 10 * Math.max(Math.abs(Number(values?.pv)), Number(values?.monitor?.error));
  return (
    <tr>
      <td class="loop" title={`${loop.type} on ${loop.tag}. ${loop.comment}`}>
        <a href={link("faceplate", { block: loop.block })}>{loop.block}</a> <small>{loop.comment}</small>
      </td>
      <td class="number">
        <Quantity value={values?.pv} unit={loop.unit} />
      </td>
      <td class="number">{optional(values?.sp, loop.unit)}</td>
      <td class="number">{optional(values?.out, loop.out_unit)}</td>
      <td>
        <span class={values?.mode && values.mode !== "auto" ? "badge active" : "live"}>
          {capitalised(values?.mode ?? "")}
        </span>
      </td>
      <td>
        <Quality point={loop.tag} /> {values && <Condition values={values} />}
      </td>
      {isMonitored &&
        measures.map(({ key, unit }) => (
          <td key={key} class={`number ${key}`}>
            {values?.monitor && (
              <Quantity
                value={values.monitor[key]}
                unit={unit(loop)}
                scale={[0, key === "error" ? errorSpan || 100 : 1000]}
              />
            )}
          </td>
        ))}
    </tr>
  );
}

export function Loops({ loops, search }: { loops: Loop[]; search: string }) {
  useLive([], true);
  const [order, setOrder] = useState<Order>("score");
  const [showsAll, setShowsAll] = useState(false);
  const values = byBlock(loopValues.value);

  // The ranking follows the values at a calm pace, and holds still under a pointer or the focus.
  const body = useRef<HTMLTableSectionElement>(null);
  const [basis, setBasis] = useState(values);
  const hasValues = values.size > 0;
  useEffect(() => {
    const rank = () => setBasis(byBlock(loopValues.value));
    const timer = setInterval(() => body.current?.matches(":hover, :focus-within") || rank(), rankingMs);
    rank();
    return () => clearInterval(timer);
  }, [hasValues, order, search]);

  const found = useMemo(
    () =>
      ranked(loops, basis, order).filter((loop) =>
        matches(search, loop.block, loop.tag, loop.type, loop.comment, ...traitsOf(basis.get(loop.block))),
      ),
    [loops, basis, order, search],
  );
  const shown = showsAll ? found : found.slice(0, firstRows);
  const isMonitored = loops.some((loop) => loop.monitor !== null);

  const heading = (key: Order, text: string, style = "") => (
    <th key={key} class={style} aria-sort={order !== key ? undefined : key === "name" ? "ascending" : "descending"}>
      <button onClick={() => setOrder(key)}>{text}</button>
    </th>
  );
  const count = (
    <>
      <Tally rows={loopValues.value ?? []} />
      <small>{shown.length === loops.length ? loops.length : `${shown.length} of ${loops.length}`}</small>
      {found.length > firstRows && (
        <button onClick={() => setShowsAll(!showsAll)}>{showsAll ? "Show fewer" : `Show all ${found.length}`}</button>
      )}
    </>
  );
  return (
    <Card title="Loops" aside={count}>
      <div class="scrolls">
        <table class="loops">
          <thead>
            <tr>
              {heading("name", "Loop", "loop")}
              <th class="number">PV</th>
              <th class="number">Setpoint</th>
              <th class="number">Output</th>
              <th class="mode">Mode</th>
              <th class="condition">Condition</th>
              {isMonitored && measures.map((measure) => heading(measure.key, measure.heading, `number ${measure.key}`))}
            </tr>
          </thead>
          <tbody ref={body}>
            {shown.map((loop) => (
              <Row key={loop.block} loop={loop} values={values.get(loop.block)} isMonitored={isMonitored} />
            ))}
          </tbody>
        </table>
      </div>
      {found.length === 0 && <Placeholder text={search ? "No loop matches." : "No controller runs."} />}
    </Card>
  );
}
