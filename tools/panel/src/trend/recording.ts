import { useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { get, reasonOf, Refusal, withQuery } from "../api/http";
import { clock, connection, read, useLive } from "../api/live";
import type { History } from "../api/types";
import { numberOf } from "../text/format";

/** Two hours of live values. */
const mostRows = 30_000;
/** Samples that are further apart are not joined by a line. */
const gapMs = 3000;

/** The samples of some points, oldest first. Null is where a point had no value. */
export class Recording {
  readonly times: number[] = [];
  readonly columns: (number | null)[][];

  constructor(readonly points: string[]) {
    this.columns = points.map(() => []);
  }

  add(time: number, row: (number | null)[]): void {
    const last = this.times.at(-1) ?? time - 1;
    if (time <= last) return;
    if (time - last > gapMs) this.push(last + 1, []);
    this.push(time, row);
    if (this.times.length > mostRows) this.remove(0, mostRows / 10);
  }

  /** Forgets what is in the future of a clock that has been set back. */
  forgetAfter(time: number): void {
    this.remove(this.rowsUpTo(time), Infinity);
  }

  /** How many rows there are at this time or before it. */
  rowsUpTo(time: number): number {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.times[middle] ?? Infinity) <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  column(point: string): (number | null)[] {
    return this.columns[this.points.indexOf(point)] ?? [];
  }

  private push(time: number, row: (number | null)[]): void {
    this.times.push(time);
    this.columns.forEach((column, index) => column.push(row[index] ?? null));
  }

  private remove(first: number, count: number): void {
    for (const list of [this.times, ...this.columns]) list.splice(first, count);
  }
}

/** Records the points live. The PLC's history fills in what came before, and what a lost connection missed. */
export function useRecording(points: string[]): { recording: Recording; problem: string } {
  const names = JSON.stringify(points);
  const recording = useMemo(() => new Recording(JSON.parse(names) as string[]), [names]);
  const caughtUp = useSignal<Recording | undefined>(undefined);
  const problem = useSignal("");
  const isLive = connection.value === "live";
  useLive(points);

  useEffect(() => {
    if (!isLive || recording.points.length === 0) return;
    let isWanted = true;
    problem.value = "";
    void get<History>(withQuery("history", { point: recording.points }))
      .then(({ times, values }) => {
        times.forEach((time, row) =>
          recording.add(
            time,
            values.map((column) => numberOf(column[row])),
          ),
        );
      })
      .catch((failure: unknown) => {
        if (isWanted && failure instanceof Refusal) problem.value = `No history: ${reasonOf(failure)}`;
      })
      .then(() => {
        if (isWanted) caughtUp.value = recording;
      });
    return () => {
      isWanted = false;
      caughtUp.value = undefined;
    };
  }, [recording, isLive, caughtUp, problem]);

  useSignalEffect(() => {
    const [time, target] = [clock.value, caughtUp.value];
    const row = target?.points.map(read);
    if (time === undefined || !target || !row || row.includes(undefined)) return;
    target.forgetAfter(time + gapMs);
    target.add(time, row.map(numberOf));
  });

  return { recording, problem: problem.value };
}
