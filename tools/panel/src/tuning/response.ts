// How a loop answers a step of its load, on a tuner's model.

/** gain e^(-delay s) / ((1 + lag s) (1 + lag2 s)), and over s if it integrates. */
export interface Model {
  gain: number;
  lag: number;
  lag2: number;
  delay: number;
  integrating: boolean;
}

/** kp (1 + 1/(ti s) + td s/(1 + td s/filter)), without the I term if ti is 0. */
export interface Pid {
  kp: number;
  ti: number;
  td: number;
  filter: number;
}

/** The deviation of PV at `steps` + 1 even times, after a unit step at the input of the process. */
export function loadResponse(model: Model, pid: Pid, length: number, steps: number): number[] {
  const dt = length / steps;
  const share = (lag: number) => (lag > 0 ? 1 - Math.exp(-dt / lag) : 1);
  const [inputs, deviations] = [[] as number[], [0]];
  let [first, second, deviation, integral, filtered] = [0, 0, 0, 0, 0];
  for (let step = 0; step < steps; ++step) {
    const move = share(pid.td / pid.filter) * (deviation - filtered);
    filtered += move;
    integral += pid.ti > 0 ? (deviation * dt) / pid.ti : 0;
    inputs.push(1 - pid.kp * (deviation + integral + (pid.td * move) / dt));

    const delayed = inputs[step - Math.round(model.delay / dt)] ?? 0;
    first += share(model.lag) * (model.gain * delayed - first);
    second += share(model.lag2) * (first - second);
    deviation = model.integrating ? deviation + second * dt : second;
    deviations.push(deviation);
  }
  return deviations;
}

/** Whether the swings at the end are larger than those before. */
export function grows(deviations: number[]): boolean {
  const quarter = Math.floor(deviations.length / 4);
  const swing = (part: number[]) => Math.max(...part) - Math.min(...part);
  return !(swing(deviations.slice(-quarter)) <= swing(deviations.slice(0, -quarter)));
}
