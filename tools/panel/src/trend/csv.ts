import type { Range } from "../api/types";
import type { Recording } from "./recording";

/** As in docs/files.md: no spreadsheet may take it for a formula. */
export function textCell(text: string): string {
  const inert = text.replace(/(^|;)(?=\s*[=+\-@])/g, "$1'");
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The rows of a stretch of time, with the time in UTC. `takt tune` reads it as it is. */
export function csvOf(recording: Recording, [from, to]: Range): string {
  const lines = [["time", ...recording.points.map(textCell)].join(",")];
  const [first, end] = [recording.rowsUpTo(from), recording.rowsUpTo(to)];
  recording.times.slice(first, end).forEach((time, index) => {
    const cells = recording.columns.map((column) => column[first + index] ?? "");
    if (cells.some((cell) => cell !== "")) lines.push([new Date(time).toISOString(), ...cells].join(","));
  });
  return `${lines.join("\r\n")}\r\n`;
}

export function download(name: string, csv: string): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
  anchor.download = name;
  anchor.click();
  URL.revokeObjectURL(anchor.href);
}
