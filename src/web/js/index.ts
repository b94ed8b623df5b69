// The package's entry point: the wasm-bindgen module, with an `init` that also works in Node.
import instantiate from "#wasm";
import type { WasmSource } from "./init.js";

export * from "#wasm";

interface NodeFiles {
  readFile(path: URL): Promise<BufferSource>;
}

async function besideThisModule(): Promise<WasmSource> {
  const url = new URL("clusterfeed_bg.wasm", import.meta.url);
  if (url.protocol !== "file:" || !("process" in globalThis)) return url;
  // In a variable, so that bundlers for the browser leave the import alone.
  const nodeFiles = "node:fs/promises";
  return ((await import(/* webpackIgnore: true */ /* @vite-ignore */ nodeFiles)) as NodeFiles).readFile(url);
}

let ready: Promise<unknown> | undefined;

export default async function init(source?: WasmSource): Promise<void> {
  ready ??= Promise.resolve(source ?? besideThisModule()).then((found) => instantiate({ module_or_path: found }));
  try {
    await ready;
  } catch (error) {
    ready = undefined;
    throw error;
  }
}
