// The sets of controller settings that an engineer chooses between.

import { useState } from "preact/hooks";
import { read } from "../api/live";
import type { Faceplate, Signal, Target } from "../api/types";
import { isTuning, readSetting, tuningRoles } from "../faceplate/roles";
import { parseEntry } from "../text/entry";
import { numberOf, unitOf } from "../text/format";

/** By role, in the controller's own units. */
export type Tuning = Partial<Record<string, number>>;
export type Term = Signal & { role: string };

export function termsOf(plate: Faceplate): Term[] {
  return tuningRoles.flatMap((role) => {
    const signal = plate.roles[role];
    return signal ? { ...signal, role } : [];
  });
}

/** Whether a tuner's pin is wired to the same variable as one of the controller's terms. */
export function isShared(plate: Faceplate, setting: Signal): boolean {
  return termsOf(plate).some((term) => term.point === setting.point);
}

/** The tuner's pin for this, if it has the controller's settings in hand. It then sees to those that go with them. */
export function tunerPin(plate: Faceplate, role: "apply" | "previous"): Target | undefined {
  const { tuner } = plate;
  const isWired = tuner?.roles.apply && tuner.settings.some((setting) => isShared(plate, setting));
  return (isWired ? tuner.roles[role]?.write : undefined) ?? undefined;
}

function gather(terms: Term[], valueOf: (term: Term) => number | null): Tuning | undefined {
  const entries = terms.map((term) => [term.role, valueOf(term)] as const);
  return entries.every(([, value]) => value !== null) ? (Object.fromEntries(entries) as Tuning) : undefined;
}

/** To the precision of a REAL. */
export function isSame(a: number | undefined, b: number | undefined): boolean {
  return a !== undefined && b !== undefined && Math.abs(a - b) <= 1e-6 * Math.max(Math.abs(a), Math.abs(b));
}

export function presentOf(plate: Faceplate): Tuning | undefined {
  return gather(termsOf(plate), (term) => numberOf(read(term.point)));
}

/** A tuner that has no settings to give shows a gain of 0. */
function fromTuner(plate: Faceplate, prefix: string): Tuning | undefined {
  const tuning = gather(termsOf(plate), (term) => {
    const signal = plate.tuner?.roles[prefix + term.role];
    return signal && (unitOf(signal) === "s") === (unitOf(term) === "s") ? numberOf(read(signal.point)) : null;
  });
  return tuning?.kp ? tuning : undefined;
}

export function proposedOf(plate: Faceplate): Tuning | undefined {
  // A relay tuner proposes for the series structure, and only its own APPLY takes the controller there.
  const misfits = plate.tuner?.roles.apply && !tunerPin(plate, "apply") && readSetting(plate, "PARA.mix_par");
  return isTuning(plate) || misfits ? undefined : fromTuner(plate, "");
}

export type Drafts = Partial<Record<string, string>>;

/** A term that is left empty keeps its present value. */
export function enteredOf(plate: Faceplate, drafts: Drafts): { tuning?: Tuning; problem?: string } {
  const typed: Tuning = {};
  for (const { role, pin, write } of termsOf(plate)) {
    const text = drafts[role]?.trim();
    if (!text || !write) continue;
    const entry = parseEntry(text, write);
    if (entry.problem !== undefined) return { problem: `${pin}: ${entry.problem}` };
    typed[role] = Number(entry.value);
  }
  const present = presentOf(plate);
  return present && Object.keys(typed).length > 0 ? { tuning: { ...present, ...typed } } : {};
}

interface Applied {
  before: Tuning;
  after: Tuning;
}

/** What this tab last replaced, if that change still stands. Else what the tuner replaced. */
export function usePrevious(plate: Faceplate): {
  previous?: Tuning;
  isTuners: boolean;
  remember: (applied: Applied | null) => void;
} {
  const key = `applied ${plate.block}`;
  const [last, setLast] = useState(() => JSON.parse(sessionStorage.getItem(key) ?? "null") as Applied | null);
  const present = presentOf(plate);
  const stands = last && termsOf(plate).every(({ role }) => isSame(last.after[role], present?.[role]));
  const remember = (applied: Applied | null) => {
    sessionStorage.setItem(key, JSON.stringify(applied));
    setLast(applied);
  };
  return { previous: stands ? last.before : fromTuner(plate, "previous_"), isTuners: !stands, remember };
}
