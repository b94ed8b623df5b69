// Every setting is registered here under its key, and so reaches the URL, the project file and the presets.
import { batch, signal, type Signal } from "@preact/signals";
import * as v from "valibot";

export type Settings = Record<string, unknown>;

interface Entry {
  schema: v.GenericSchema;
  initial: unknown;
  state: Signal<unknown>;
  perAntenna: boolean;
}

const entries = new Map<string, Entry>();

export function between(least: number, most: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.minValue(least), v.maxValue(most));
}

export function wholeBetween(least: number, most: number): v.GenericSchema<number> {
  return v.pipe(between(least, most), v.integer());
}

/** The key and the initial value are part of the stored formats: a link leaves out what has its initial value. */
export function setting<Schema extends v.GenericSchema>(
  key: string,
  schema: Schema,
  initial: v.InferOutput<Schema>,
  { perAntenna = false } = {},
): Signal<v.InferOutput<Schema>> {
  if (entries.has(key)) throw new Error(`The setting ${key} is defined twice.`);
  const state = signal(initial);
  entries.set(key, { schema, initial, state, perAntenna });
  return state;
}

export function changedSettings(): Settings {
  const changed = [...entries].filter(
    ([, entry]) => JSON.stringify(entry.state.value) !== JSON.stringify(entry.initial),
  );
  return Object.fromEntries(changed.map(([key, entry]) => [key, entry.state.value]));
}

export function isValidSetting(key: string, value: unknown): boolean {
  const entry = entries.get(key);
  return entry !== undefined && v.is(entry.schema, value);
}

/** Takes these values, and the initial ones for the rest. Returns the keys that it could not use. */
export function applySettings(settings: Settings): string[] {
  const refused = Object.keys(settings).filter((key) => !isValidSetting(key, settings[key]));
  batch(() => {
    for (const [key, entry] of entries) {
      const given = key in settings && !refused.includes(key);
      entry.state.value = given ? v.parse(entry.schema, settings[key]) : entry.initial;
    }
  });
  return refused;
}

export function resetAntennaSettings(): void {
  for (const entry of entries.values()) if (entry.perAntenna) entry.state.value = entry.initial;
}
