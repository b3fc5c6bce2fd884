import { read } from "../api/live";
import type { Faceplate } from "../api/types";
import { capitalised } from "../text/format";
import { hasBit, severityOf, wordsOf } from "../text/status_word";

/** Each bit of a block's STATUS that is set, in the block's own words where it has some. */
export function StatusWords({ point, bits = [] }: { point: string | null; bits?: Faceplate["status_bits"] }) {
  const status = read(point);
  const set = [...Array(16).keys()].filter((bit) => hasBit(status, bit));
  return (
    <ul class="status-words">
      {set.map((bit) => {
        const own = bits.find((each) => each.bit === bit);
        const severity = own?.is_error ? "error" : severityOf(1 << bit);
        return (
          <li key={bit} class="live">
            {severity !== "normal" && <span class={`badge ${severity}`}>{severity}</span>}{" "}
            {capitalised(own?.meaning ?? wordsOf(bit))}
          </li>
        );
      })}
    </ul>
  );
}
