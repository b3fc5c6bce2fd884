// What follows from a faceplate's roles and their live values.

import { type Fetched, useFetched } from "../api/fetched";
import { withQuery } from "../api/http";
import { read, type Reading, useLive } from "../api/live";
import type { Faceplate, Mode, Range } from "../api/types";
import { numberOf } from "../text/format";

export const tuningRoles = ["kp", "ti", "td", "ki", "kd", "model_gain", "model_lag", "model_lag2", "model_delay"];

const integratingBits: Partial<Record<string, string>> = { AUTOTUNE: "INFO.diag.16", RELAY_TUNE: "INFO.integrating" };

function integratingPoint({ block, type }: Faceplate): string | undefined {
  const pin = integratingBits[type];
  return pin && `${block}.${pin}`;
}

function pointsOf(plate: Faceplate | null | undefined): (string | undefined)[] {
  if (!plate) return [];
  const conditions = plate.modes.flatMap((mode) => mode.when);
  const own = [...Object.values(plate.roles), ...plate.settings, ...conditions].map((each) => each?.point);
  return [plate.status, integratingPoint(plate), ...own, ...pointsOf(plate.tuner), ...pointsOf(plate.monitor)];
}

/** A block's faceplate, with all of its points live. */
export function useFaceplate(block: string | undefined): Fetched<Faceplate> {
  const fetched = useFetched<Faceplate>(block === undefined ? undefined : withQuery("faceplate", { block }));
  useLive(pointsOf(fetched.data));
  return fetched;
}

export function readRole(plate: Faceplate | null, role: string): Reading {
  return read(plate?.roles[role]?.point);
}

export function readSetting(plate: Faceplate, pin: string): Reading {
  return read(plate.settings.find((setting) => setting.pin === pin)?.point);
}

/** Undefined if the block has none, or an empty one. */
export function scaleOf(plate: Faceplate, of: "pv" | "out"): Range | undefined {
  const low = numberOf(readRole(plate, `${of}_low`)) ?? plate.scales[of]?.[0];
  const high = numberOf(readRole(plate, `${of}_high`)) ?? plate.scales[of]?.[1];
  return low !== undefined && high !== undefined && low < high ? [low, high] : undefined;
}

/** Undefined while a value that decides it is missing. */
export function modeOf(plate: Faceplate): Mode | undefined {
  const conditions = plate.modes.flatMap((mode) => mode.when);
  if (conditions.some(({ point }) => read(point) == null)) return undefined;
  return plate.modes.find((mode) => mode.when.every(({ point, value }) => read(point) === value));
}

export function isTuning(plate: Faceplate): boolean {
  return Boolean(readRole(plate.tuner, "running"));
}

/** The gain of the tuner's model is then per second. */
export function isIntegrating(tuner: Faceplate): boolean {
  return read(integratingPoint(tuner)) === true;
}
