import type { Target } from "../api/types";
import { exactly, isBitString, isContinuous } from "./format";

export type Entry = { value: number | string; problem?: undefined } | { problem: string };

export function limitsOf({ min, max, type }: Target): string {
  if (min !== null && max !== null) return `${exactly(min, type)} to ${exactly(max, type)}`;
  if (min !== null) return `${exactly(min, type)} or more`;
  return max === null ? "" : `${exactly(max, type)} or less`;
}

/** What an operator has typed. Nothing is guessed: "1,5" and "5 %" are refused. */
export function parseEntry(typed: string, target: Target): Entry {
  const text = typed.trim().replace(/^\+/, "");
  let value: number | string;
  if (isContinuous(target.type)) {
    if (!/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) || !Number.isFinite(Number(text))) {
      return { problem: "Enter a number, such as 12.5." };
    }
    value = Number(text);
  } else {
    const digits = isBitString(target.type) ? text.replace(/^16#/, "0x") : text;
    if (!/^(-?\d+|0x[\da-f]+)$/i.test(digits)) return { problem: "Enter a whole number." };
    value = Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits).toString();
  }
  if (Number(value) < (target.min ?? -Infinity) || Number(value) > (target.max ?? Infinity)) {
    return { problem: `It must be ${limitsOf(target)}.` };
  }
  return { value };
}
