import type { Loop, LoopValues } from "../api/types";
import { numberOf } from "../text/format";
import { severityOf } from "../text/status_word";

export type Order = "score" | "name" | "error" | "in_manual" | "at_limit" | "travel";

/** What counts against a loop, the weightiest first. */
function marks(order: Exclude<Order, "name">, values: LoopValues | undefined): number[] {
  const monitor = values?.monitor;
  if (order !== "score") return [numberOf(monitor?.[order]) ?? -1];
  const isInError = severityOf(values?.status) === "error";
  return [Number(isInError), numberOf(monitor?.score) ?? -1];
}

const names = new Intl.Collator("en", { numeric: true });

/** The worst first. Equals stay in the order of the file. */
export function ranked(loops: Loop[], values: Map<string, LoopValues>, order: Order): Loop[] {
  if (order === "name") return [...loops].sort((a, b) => names.compare(a.block, b.block));
  return loops
    .map((loop) => ({ loop, marks: marks(order, values.get(loop.block)) }))
    .sort((a, b) => b.marks.map((mark, index) => mark - (a.marks[index] ?? 0)).find((lead) => lead !== 0) ?? 0)
    .map(({ loop }) => loop);
}
