// The settings as the fragment of a URL, which a browser never sends to the server.
import * as v from "valibot";
import type { LoadOptions, Source } from "../engine/protocol.ts";
import { EXAMPLE_NAMES } from "./examples.ts";
import { isValidSetting, type Settings } from "./settings.ts";

const VERSION = 1;

/** Files do not fit in a link: it names the set of them that this browser keeps. */
export type LinkedSource = Exclude<Source, { kind: "files" }> | { kind: "stored"; id: string; options: LoadOptions };

export interface Link {
  source: LinkedSource;
  settings: Settings;
}

/** The API checks what is inside. */
export function opaqueObject<T>(): v.GenericSchema<T> {
  return v.custom<T>((value) => typeof value === "object" && value !== null && !Array.isArray(value));
}

/** Throws unless this page can read a stored format of that version. */
export function checkVersion(what: string, version: unknown, newest: number): void {
  if (!Number.isInteger(version) || Number(version) < 1)
    throw new Error(`${what} is damaged: it has no valid version.`);
  if (Number(version) > newest) {
    throw new Error(
      `${what} is from a newer clusterfeed (format ${version}; this one reads ${newest}). Get the latest page.`,
    );
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Words stand as they are, and all else as JSON. */
function encode(value: unknown): string {
  const text = typeof value === "string" && parseJson(value) === undefined ? value : JSON.stringify(value);
  return encodeURIComponent(text).replace(/%(2C|3A)/g, decodeURIComponent);
}

function decode(key: string, text: string): unknown {
  const json = parseJson(text);
  return json !== undefined && isValidSetting(key, json) ? json : text;
}

function sourceFields(source: LinkedSource): Settings {
  if (source.kind === "example") return { example: source.name };
  if (source.kind === "wires") return { wires: source.model };
  return { files: source.id, ...(Object.keys(source.options).length > 0 && { import: source.options }) };
}

export function writeLink({ source, settings }: Link): string {
  const fields = Object.entries({ v: VERSION, ...sourceFields(source), ...settings });
  return fields.map(([key, value]) => `${key}=${encode(value)}`).join("&");
}

function readSource({ example, wires, files, import: options }: Record<string, string>): LinkedSource {
  const field = <T>(key: string, schema: v.GenericSchema<T>, value: unknown): T => {
    if (!v.is(schema, value)) throw new Error(`The link is damaged: its “${key}” cannot be read.`);
    return value;
  };
  if (wires !== undefined) return { kind: "wires", model: field("wires", opaqueObject(), parseJson(wires)) };
  if (files === undefined)
    return { kind: "example", name: field("example", v.picklist(EXAMPLE_NAMES), example ?? "dipoles") };
  return { kind: "stored", id: files, options: field("import", opaqueObject(), parseJson(options ?? "{}")) };
}

export function readLink(fragment: string): Link {
  const fields = Object.fromEntries(new URLSearchParams(fragment));
  checkVersion("The link", Number(fields.v ?? 1), VERSION);
  const settings = Object.entries(fields).filter(
    ([key]) => !["v", "example", "wires", "files", "import"].includes(key),
  );
  return {
    source: readSource(fields),
    settings: Object.fromEntries(settings.map(([key, text]) => [key, decode(key, text)])),
  };
}
