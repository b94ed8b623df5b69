/** The wasm file, by address, as bytes or compiled. */
export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** Loads the WebAssembly module; await it before any other call. Calling it again does nothing. */
export default function init(source?: WasmSource): Promise<void>;
