// Finds or installs what turns the crate into WebAssembly.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { debianRustBin, debianRustIsReady, installDebianRust, wasmTarget } from "./debian-rust.mjs";
import { fail, output, projectRoot, run, say } from "./shell.mjs";
import { cacheFolder } from "./system.mjs";

const wasmPackVersion = "0.15.1";
/** Without a route to its server rustup waits instead of failing. */
const rustupPatienceMs = 90_000;

/** @returns {string[]} folders to put first on the PATH */
function ensureCompiler() {
  const targetLibraries =
    output("rustc", ["--print", "target-libdir", "--target", wasmTarget]) ??
    fail("Rust is not installed. Install it with rustup, then try again.");
  if (existsSync(targetLibraries)) return [];
  if (!debianRustIsReady()) {
    say(`Asking rustup for ${wasmTarget} (up to ${rustupPatienceMs / 1000} s)`);
    if (output("rustup", ["target", "add", wasmTarget], { timeout: rustupPatienceMs }) !== undefined) return [];
    installDebianRust();
  }
  return [debianRustBin];
}

/** @param {string} crate @param {string} program @param {string} version @returns {string[]} folders for the PATH */
function ensureCargoTool(crate, program, version) {
  /** @param {string} file */
  const fits = (file) => output(file, ["--version"])?.split(" ")[1] === version;
  if (fits(program)) return [];
  const root = join(cacheFolder, `${crate}-${version}`);
  if (!fits(join(root, "bin", program))) {
    say(`Building ${crate} ${version} in ${root} (once, a few minutes)`);
    const flags = ["--debug", "--force", "--config", "profile.dev.debug=false"];
    run("cargo", ["install", crate, "--version", version, "--bin", program, "--root", root, ...flags]);
  }
  return [join(root, "bin")];
}

/** The command-line tool must be the very version of the library. @returns {string} */
function lockedBindgenVersion() {
  const lock = readFileSync(join(projectRoot, "Cargo.lock"), "utf8");
  return lock.match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1] ?? fail("Cargo.lock lacks wasm-bindgen.");
}

/** @returns {NodeJS.ProcessEnv} an environment in which `wasm-pack build` works without downloads */
export function ensureWasmToolchain() {
  const folders = [
    ...ensureCompiler(),
    ...ensureCargoTool("wasm-bindgen-cli", "wasm-bindgen", lockedBindgenVersion()),
    ...ensureCargoTool("wasm-pack", "wasm-pack", wasmPackVersion),
  ];
  return { ...process.env, PATH: [...folders, process.env.PATH].join(delimiter) };
}
