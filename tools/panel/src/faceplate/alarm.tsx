import { read } from "../api/live";
import type { Faceplate } from "../api/types";
import { Card } from "../parts/card";
import { PointValue } from "../parts/value";
import { Command } from "../parts/write";
import { numberOf } from "../text/format";
import { Bar } from "./bar";
import { MainValue } from "./controller";
import { readRole, scaleOf } from "./roles";
import { StatusWords } from "./status_words";

const levels = { hh: "High-high", h: "High", l: "Low", ll: "Low-low" };
/** A limit that is left out lies at the end of a REAL's range. */
const unused = 1e38;

export function Alarm({ plate }: { plate: Faceplate }) {
  const { pv, acknowledge } = plate.roles;
  const used = Object.entries(levels).filter(([role]) => Math.abs(numberOf(readRole(plate, role)) ?? 0) < unused);
  const isUnacknowledged = readRole(plate, "unacknowledged") === true;
  return (
    <Card title={plate.block} aside={<small title={plate.summary}>{plate.type}</small>}>
      {plate.comment && <p class="comment">{plate.comment}</p>}
      <MainValue plate={plate} label="PV" signal={pv} readOnly />
      <Bar
        label="PV"
        value={read(pv?.point)}
        scale={scaleOf(plate, "pv")}
        limits={used.map(([role]) => readRole(plate, role))}
      />
      <dl class="rows">
        {used.map(([role, name]) => {
          const limit = plate.roles[role];
          const isActive = readRole(plate, `q_${role}`) === true;
          return (
            <div key={role}>
              <dt>
                {name} {isActive && <span class={role.length === 2 ? "badge error" : "badge warning"}>active</span>}
              </dt>
              <dd>{limit && <PointValue point={limit} label={`${name} limit of ${plate.block}`} exact />}</dd>
            </div>
          );
        })}
      </dl>
      <div class="actions">
        {isUnacknowledged && <strong>Unacknowledged</strong>}
        <Command
          label="Acknowledge"
          title={`Acknowledge ${plate.block}`}
          point={acknowledge}
          disabled={!isUnacknowledged}
          edge="pulse"
        />
      </div>
      <StatusWords point={plate.status} bits={plate.status_bits} />
    </Card>
  );
}
