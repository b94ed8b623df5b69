// Builds the importable package in pkg/: the wasm file, one ES module and its types.
import { buildSync } from "esbuild";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { parse } from "smol-toml";
import { cachedFile } from "./cached.mjs";
import { projectRoot, run, say } from "./shell.mjs";
import { ensureWasmToolchain } from "./toolchain.mjs";

/** @typedef {{ target: string, "out-dir": string, "out-name": string, profile: string, rustflags: string[], "wasm-opt": string[] }} Settings */

const settings = /** @type {Settings} */ (parse(readFileSync(join(projectRoot, "wasm-pack.toml"), "utf8")));
const generated = join(projectRoot, settings["out-dir"], settings["out-name"]);
export const packageFolder = join(projectRoot, "pkg");
export const wasmFile = join(packageFolder, "clusterfeed_bg.wasm");

/** @param {boolean} quick */
function compile(quick) {
  const env = ensureWasmToolchain();
  // Panic messages hold source paths, which would otherwise name the builder's home folder.
  const anonymous = `--remap-path-prefix=${homedir()}=~`;
  env.CARGO_ENCODED_RUSTFLAGS = [...settings.rustflags, anonymous].join("\x1f");
  const profile = quick ? ["--profile", "quick"] : [`--${settings.profile}`];
  const place = ["--out-dir", settings["out-dir"], "--out-name", settings["out-name"]];
  say("Compiling the crate to WebAssembly");
  run("wasm-pack", ["build", "--target", settings.target, ...place, ...profile, "--mode", "no-install", "--no-pack"], {
    env,
  });
}

/** @returns {string} */
function optimised() {
  const input = `${generated}_bg.wasm`;
  return cachedFile("optimised.wasm", [readFileSync(input), ...settings["wasm-opt"]], (result) => {
    say("Shrinking it with wasm-opt");
    const wasmOpt = join(projectRoot, "node_modules", "binaryen", "bin", "wasm-opt");
    run(process.execPath, [wasmOpt, input, ...settings["wasm-opt"], "-o", result]);
  });
}

/** The generated declarations less wasm-bindgen's loader, followed by those of our entry point. */
function writeTypes() {
  const api = readFileSync(`${generated}.d.ts`, "utf8").split("export type InitInput")[0] ?? "";
  const entry = readFileSync(join(projectRoot, "src/web/js/init.d.ts"), "utf8");
  writeFileSync(join(packageFolder, "clusterfeed.d.ts"), `/// <reference lib="esnext.disposable" />\n${api}${entry}`);
}

/** @param {boolean} quick for development: larger and slower code, built in a fraction of the time */
export function buildPackage(quick) {
  compile(quick);
  mkdirSync(packageFolder, { recursive: true });
  copyFileSync(quick ? `${generated}_bg.wasm` : optimised(), wasmFile);
  buildSync({
    entryPoints: [join(projectRoot, "src/web/js/index.ts")],
    outfile: join(packageFolder, "clusterfeed.js"),
    bundle: true,
    format: "esm",
    target: "es2022",
  });
  writeTypes();
}
