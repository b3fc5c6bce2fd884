import type { Reading } from "../api/live";
import type { Range } from "../api/types";

const hexDigits: Partial<Record<string, number>> = { BYTE: 2, WORD: 4, DWORD: 8, LWORD: 16 };

export function isBitString(type: string): boolean {
  return type in hexDigits;
}

export function isContinuous(type: string): boolean {
  return type === "REAL" || type === "LREAL" || type === "TIME";
}

/** The number to draw, if there is one. */
export function numberOf(value: Reading): number | null {
  return value != null && Number.isFinite(Number(value)) ? Number(value) : null;
}

export function unitOf({ type, unit }: { type?: string; unit: string }): string {
  return type === "TIME" ? "s" : unit.replace(/^deg([CF])\b/, "°$1");
}

/** Every digit that the type holds: for settings, and for what is about to be written. */
export function exactly(value: Reading, type: string): string {
  if (value === undefined) return "…";
  if (value === null) return "?";
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  const digits = hexDigits[type];
  if (digits) return `16#${BigInt(value).toString(16).toUpperCase().padStart(digits, "0")}`;
  return String(type === "REAL" && typeof value === "number" ? Number(value.toPrecision(7)) : value);
}

/** About four digits, with a steady decimal point: for values that move. A scale fixes the decimals. */
export function rounded(value: Reading, type = "REAL", scale?: Range): string {
  if (typeof value !== "number" || !isContinuous(type)) return exactly(value, type);
  const size = scale ? (scale[1] - scale[0]) / 10 : Math.abs(value);
  if (Math.abs(value) >= 1e7 || (size > 0 && size < 1e-3)) return value.toExponential(2);
  const decimals = size === 0 ? 2 : size >= 1000 ? 0 : size >= 100 ? 1 : size >= 1 ? 2 : size >= 0.1 ? 3 : 5;
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

export function duration(seconds: number): string {
  const short = (value: number) => Number(value.toPrecision(3));
  const whole = (unit: number, of = Infinity) => Math.floor(seconds / unit) % of;
  if (seconds < 1e-3) return `${short(seconds * 1e6)} µs`;
  if (seconds < 1) return `${short(seconds * 1e3)} ms`;
  if (seconds < 60) return `${short(seconds)} s`;
  if (seconds < 3600) return `${whole(60)} min ${whole(1, 60)} s`;
  if (seconds < 86_400) return `${whole(3600)} h ${whole(60, 60)} min`;
  return `${whole(86_400)} d ${whole(3600, 24)} h`;
}

const twoDigits = (...parts: number[]) => parts.map((part) => String(part).padStart(2, "0"));

export function timeOfDay(time: number): string {
  const date = new Date(time);
  return twoDigits(date.getHours(), date.getMinutes(), date.getSeconds()).join(":");
}

export function dayOf(time: number): string {
  const date = new Date(time);
  return twoDigits(date.getFullYear(), date.getMonth() + 1, date.getDate()).join("-");
}

/** The time of day, with the date if that is not today's. */
export function moment(time: number): string {
  return dayOf(time) === dayOf(Date.now()) ? timeOfDay(time) : `${dayOf(time)} ${timeOfDay(time)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Whether each word of the search is in one of the texts. */
export function matches(search: string, ...texts: string[]): boolean {
  const all = texts.join(" ").toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}
