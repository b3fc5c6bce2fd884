// The bits of STATUS that mean the same in every block.

import type { Reading } from "../api/live";

const errorBits = 0x8f;
const clippedBit = 0x10;
const words = [
  "floating-point error",
  "input not a number",
  "division by zero",
  "overflow",
  "value clipped",
  "at low limit",
  "at high limit",
  "empty scale",
];

export type Severity = "error" | "warning" | "normal";

export function hasBit(word: Reading, bit: number): boolean {
  return typeof word === "number" && ((word >>> bit) & 1) === 1;
}

export function severityOf(status: Reading): Severity {
  if (typeof status !== "number") return "normal";
  return status & errorBits ? "error" : status & clippedBit ? "warning" : "normal";
}

/** The gravest thing that a STATUS says, or nothing. */
export function gistOf(status: Reading): string {
  const set = words.filter((_, bit) => hasBit(status, bit));
  return set.find((word) => hasBit(errorBits, words.indexOf(word))) ?? set[0] ?? "";
}

export function wordsOf(bit: number): string {
  return words[bit] ?? `bit ${bit} of STATUS is set`;
}
