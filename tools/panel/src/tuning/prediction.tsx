import type { Faceplate } from "../api/types";
import { isIntegrating, readRole, readSetting } from "../faceplate/roles";
import { Card } from "../parts/card";
import { numberOf, unitOf } from "../text/format";
import { Chart, strokeFor, Swatch } from "../trend/chart";
import { grows, loadResponse, type Model } from "./response";
import type { Tuning } from "./sets";

const steps = 4000;
const usualFilter = 10;

/** None under mix_par, where kp is not a factor of all three terms. */
function modelOf(plate: Faceplate): Model | undefined {
  const names = ["gain", "lag", "lag2", "delay"];
  const [gain, lag, lag2, delay] = names.map((name) => numberOf(readRole(plate.tuner, `model_${name}`)));
  if (!plate.tuner || !gain || lag == null || delay == null || readSetting(plate, "PARA.mix_par")) return undefined;
  return { gain: Math.abs(gain), lag, lag2: lag2 ?? 0, delay, integrating: isIntegrating(plate.tuner) };
}

/** Each set of settings, tried on the model that the test found. */
export function Prediction({ plate, sets }: { plate: Faceplate; sets: Record<string, Tuning | undefined> }) {
  const model = modelOf(plate);
  if (!model) return null;
  const filter = Math.max(numberOf(readSetting(plate, "PARA.kd")) ?? usualFilter, 1);
  const length = (model.integrating ? 30 : 4) * (model.lag + model.lag2) + (model.integrating ? 30 : 16) * model.delay;

  const curves = Object.entries(sets).flatMap(([name, set], index) => {
    if (!set?.kp) return [];
    const values = loadResponse(
      model,
      { kp: Math.abs(set.kp), ti: set.ti ?? 0, td: set.td ?? 0, filter },
      length,
      steps,
    );
    return { name, values, isUnstable: grows(values), stroke: { ...strokeFor(index), dashed: index > 0 } };
  });
  // A curve that runs away is cut off, or it would flatten the others.
  const reach = 2 * Math.max(...curves.flatMap((curve) => (curve.isUnstable ? [] : Math.max(...curve.values))));
  const cut = (values: number[]) => {
    const end = values.findIndex((value) => !(Math.abs(value) <= (reach > 0 ? reach : model.gain)));
    return values.map((value, step) => (end < 0 || step < end ? value : null));
  };
  const times = Array.from({ length: steps + 1 }, (_, step) => (length * step) / steps);
  const [pv, out] = [plate.roles.pv, plate.roles.out].map((signal) => signal && unitOf(signal));
  return (
    <Card
      title="Predicted deviation after a load step"
      aside={
        <small>
          {pv || "PV"} per {out || "unit"} of output
        </small>
      }
    >
      <ul class="legend">
        {curves.map(({ name, stroke, isUnstable }) => (
          <li key={name}>
            <Swatch stroke={stroke} /> {name} {isUnstable && <span class="badge error">unstable</span>}
          </li>
        ))}
      </ul>
      <div class="pane">
        <Chart
          strokes={curves.map((curve) => curve.stroke)}
          data={[times, ...curves.map((curve) => cut(curve.values))]}
          window={[0, length]}
        />
      </div>
    </Card>
  );
}
