import { read } from "../api/live";
import type { Faceplate } from "../api/types";
import { Card } from "../parts/card";
import { Quantity } from "../parts/value";
import { Command } from "../parts/write";
import { duration } from "../text/format";
import { readRole } from "./roles";

const measures = {
  score: "Score",
  error: "Mean error",
  in_manual: "In manual",
  at_limit: "At a limit",
  travel: "Travel",
};

export function Monitor({ plate }: { plate: Faceplate }) {
  const oscillating = readRole(plate, "oscillating");
  const reset = <Command label="Reset" title={`Reset ${plate.block}`} point={plate.roles.reset} edge="pulse" />;
  return (
    <Card title="Performance" aside={reset}>
      <dl class="rows">
        {Object.entries(measures).map(([role, name]) => {
          const signal = plate.roles[role];
          return (
            signal && (
              <div key={role}>
                <dt>
                  {name} <small>{signal.help}</small>
                </dt>
                <dd class="field">
                  <Quantity value={read(signal.point)} unit={signal.unit} type={signal.type} />
                </dd>
              </div>
            )
          );
        })}
        <div>
          <dt>Oscillation</dt>
          <dd class="field">
            {oscillating === true ? (
              <span class="badge warning">period {duration(Number(readRole(plate, "period")))}</span>
            ) : (
              <span class="live">{oscillating === false ? "none" : "?"}</span>
            )}
          </dd>
        </div>
      </dl>
    </Card>
  );
}
