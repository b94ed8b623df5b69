// The settings that the tabs of the check share.
import { computed } from "@preact/signals";
import type { Environment, EnvironmentPresets, Figure } from "clusterfeed";
import * as v from "valibot";
import { antenna, setting } from "../../kit.ts";
import { ALL_FIGURES } from "./figures.ts";

/** More curves than colours cannot be told apart. */
export const MAX_DRAWN_PORTS = 8;
const DEFAULT_DRAWN_PORTS = [1, 2, 3, 4];

const finite = v.pipe(v.number(), v.finite());
const elevation = v.optional(v.object({ meanDeg: finite, spreadDeg: finite }));
const perAntenna = { perAntenna: true };

export const typedBand = setting("check.band", v.nullable(v.tuple([finite, finite])), null, perAntenna);
export const limits = setting("check.limits", v.record(v.picklist(ALL_FIGURES), v.optional(finite)), {});
export const typedPorts = setting("check.ports", v.array(v.pipe(finite, v.integer())), DEFAULT_DRAWN_PORTS, perAntenna);
export const environmentChoice = setting(
  "check.environment",
  v.union([
    v.picklist(["isotropic", "indoor", "outdoor"]),
    v.object({ xprDb: finite, vertical: elevation, horizontal: elevation }),
  ]),
  "isotropic",
);
/** Between neighbouring ports of equal amplitude; `null` takes the optimised feed. */
export const phaseStepDeg = setting("check.phaseStep", v.nullable(finite), null);

export const portCount = computed(() => antenna.value.summary.ports);
export const hasPatterns = computed(() => antenna.value.summary.hasPatterns);

export const band = computed((): [number, number] => {
  const all = antenna.value.summary.frequenciesHz;
  return typedBand.value ?? [all[0] ?? 0, all.at(-1) ?? 0];
});

export const drawnPorts = computed(() => {
  const existing = (ports: number[]): number[] => ports.filter((port) => port >= 1 && port <= portCount.value);
  const typed = existing(typedPorts.value).slice(0, MAX_DRAWN_PORTS);
  return typed.length > 0 ? typed : existing(DEFAULT_DRAWN_PORTS);
});

export type EnvironmentChoice = Environment | keyof EnvironmentPresets;

/** Undefined where nothing is weighted. */
export const environment = computed((): EnvironmentChoice | undefined =>
  hasPatterns.value && environmentChoice.value !== "isotropic" ? environmentChoice.value : undefined,
);

export function setLimit(figure: Figure, limit: number | undefined): void {
  limits.value = { ...limits.value, [figure]: limit };
}
