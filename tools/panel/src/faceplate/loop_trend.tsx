import type { Faceplate } from "../api/types";
import { link } from "../route";
import { type Stroke, strokeFor } from "../trend/chart";
import { type Pane, Trend } from "../trend/trend";
import { scaleOf } from "./roles";

export function LoopTrend({ plate }: { plate: Faceplate }) {
  const pen = (role: string, label: string, stroke: Stroke) => {
    const signal = plate.roles[role];
    return signal ? [{ ...signal, label, stroke }] : [];
  };
  const setpoint = pen("sp", "Setpoint", { ...strokeFor(4), dashed: true, stepped: true });
  const panes: Pane[] = [
    { pens: [...pen("pv", "PV", strokeFor(0)), ...setpoint], scale: scaleOf(plate, "pv") },
    { pens: pen("out", "Output", strokeFor(1)), scale: scaleOf(plate, "out") },
    { pens: pen("raise", "Raise", strokeFor(2)) },
    { pens: pen("lower", "Lower", strokeFor(3)) },
  ].filter((pane) => pane.pens.length > 0);
  return (
    <Trend key={plate.block} panes={panes}>
      <a href={link("trends", { point: panes.flatMap(({ pens }) => pens.map((each) => each.point)) })}>Add points</a>
    </Trend>
  );
}
