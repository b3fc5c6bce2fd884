import type { Reading } from "../api/live";
import type { Range } from "../api/types";
import { exactly, numberOf } from "../text/format";

interface BarProps {
  label: string;
  value: Reading;
  scale: Range | undefined;
  setpoint?: Reading;
  limits?: Reading[];
}

/** For a block that has no scale: round ends that hold the values. */
function scaleAround(values: number[]): Range {
  const roundUp = (size: number) => (size > 0 ? 10 ** Math.ceil(Math.log10(size)) : 0);
  return [-roundUp(-Math.min(0, ...values)), roundUp(Math.max(0, ...values)) || 1];
}

export function Bar({ label, value, scale, setpoint, limits = [] }: BarProps) {
  const [level, target] = [numberOf(value), numberOf(setpoint)];
  const marks = limits.map(numberOf).filter((limit) => limit !== null);
  const [low, high] = scale ?? scaleAround([level ?? 0, target ?? 0, ...marks]);
  const share = (at: number) => `${100 * Math.min(Math.max((at - low) / (high - low), 0), 1)}%`;
  return (
    <div class="gauge">
      <div
        class={level === null ? "track missing" : "track"}
        role="meter"
        aria-label={label}
        aria-valuemin={low}
        aria-valuemax={high}
        aria-valuenow={level ?? undefined}
      >
        {level !== null && <div class="level" style={{ width: share(level) }} />}
        {marks
          .filter((mark) => mark > low && mark < high)
          .map((mark, index) => (
            <div key={index} class="limit" title={`Limit ${mark}`} style={{ left: share(mark) }} />
          ))}
        {target !== null && <div class="setpoint" title="Setpoint" style={{ left: share(target) }} />}
      </div>
      <div class="ends">
        <span>{exactly(low, "REAL")}</span>
        <span>{exactly(high, "REAL")}</span>
      </div>
    </div>
  );
}
