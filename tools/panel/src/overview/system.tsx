import { status } from "../api/live";
import type { Device } from "../api/types";
import { Card } from "../parts/card";
import { duration, exactly, matches } from "../text/format";

const heavyLoad = 0.8;
const deviceStates = ["starting", "ok", "degraded", "failed"];

const microseconds = (value: number) => duration(value / 1e6);

export function Tasks() {
  const now = status.value;
  return (
    <Card title="Tasks" aside={now && <small class="live">up {duration(Math.floor(now.uptime) || 1)}</small>}>
      <div class="scrolls">
        <table>
          <thead>
            <tr>
              <th>Task</th>
              <th class="number">Period</th>
              <th class="number">Load</th>
              <th class="number">Longest scan</th>
              <th class="number" title="From the release to the start of a scan: the 99th percentile">
                Latency p99
              </th>
              <th class="number">Latency max</th>
              <th class="number">Overruns</th>
            </tr>
          </thead>
          <tbody>
            {now?.tasks.map((task) => (
              <tr key={task.name}>
                <td>
                  {task.name} {task.stuck && <span class="badge error">stuck</span>}
                </td>
                <td class="number">{duration(task.period)}</td>
                <td class="number live">
                  <span class={task.load > heavyLoad ? "badge warning" : ""}>{(100 * task.load).toFixed(1)} %</span>
                </td>
                <td class="number live">{microseconds(task.exec_us.max)}</td>
                <td class="number live">{microseconds(task.latency_us.p99)}</td>
                <td class="number live">{microseconds(task.latency_us.max)}</td>
                <td class="number live" title={`${task.missed} releases missed, ${task.scans} scans`}>
                  <span class={task.overruns > 0 ? "badge warning" : ""}>{task.overruns}</span>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}

function stateOf({ points }: Device): string {
  return (typeof points.state === "number" ? deviceStates[points.state] : undefined) ?? "unknown";
}

export function isFailing(device: Device): boolean {
  return ["degraded", "failed"].includes(stateOf(device));
}

export function Devices({ search }: { search: string }) {
  const devices = status.value?.devices ?? [];
  if (devices.length === 0) return <Card title="Devices" aside={<small>none</small>} />;
  return (
    <Card title="Devices">
      <div class="scrolls">
        <table>
          <thead>
            <tr>
              <th>Device</th>
              <th>State</th>
              <th class="number">Round trip</th>
              <th class="number">Polls</th>
              <th class="number">Errors</th>
              <th class="number">Timeouts</th>
            </tr>
          </thead>
          <tbody>
            {devices
              .filter((device) => isFailing(device) || matches(search, device.name))
              .map((device) => (
                <tr key={device.name}>
                  <td>{device.name}</td>
                  <td class="live">
                    <span class={isFailing(device) ? "badge error" : ""}>{stateOf(device)}</span>
                  </td>
                  <td class="number live">
                    {typeof device.points.round_trip === "number" ? duration(device.points.round_trip) : "?"}
                  </td>
                  {["polls", "errors", "timeouts"].map((counter) => (
                    <td key={counter} class="number live">
                      {exactly(device.points[counter], "UDINT")}
                    </td>
                  ))}
                </tr>
              ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
