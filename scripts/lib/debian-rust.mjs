// A wasm32 Rust compiler for machines where rustup cannot download the target: Debian's rustc-web,
// unpacked into the cache, with a standard library built from its sources. The installed Rust is not changed.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, output, run, say } from "./shell.mjs";
import { cacheFolder, ensureDebianPackages, refreshPackageLists } from "./system.mjs";

export const wasmTarget = "wasm32-unknown-unknown";

const root = join(cacheFolder, "rustc-web");
const scratch = join(root, "scratch");
const rustlib = join(root, "usr", "lib", "rustlib");
const completeMark = join(root, "complete");
/** Holds only `rustc`, a launcher that gives the compiler its libraries. */
export const debianRustBin = join(root, "bin");

/** @param {string} name @param {RegExp} pattern @returns {string} */
function dependencyOf(name, pattern) {
  const found = output("apt-cache", ["depends", name])?.match(pattern)?.[0];
  return (
    found ??
    fail(
      `No Rust compiler for WebAssembly. Run "rustup target add ${wasmTarget}", ` +
        `or on Debian "sudo apt-get update" so that the package ${name} can be found.`,
    )
  );
}

function unpackCompiler() {
  refreshPackageLists();
  const standardLibrary = dependencyOf("libstd-rust-web-dev", /libstd-rust-web-\d[\d.]*/);
  ensureDebianPackages([dependencyOf(standardLibrary, /libllvm\d+/)]);
  const packages = ["rustc-web", "rust-web-src", "libstd-rust-web-dev", standardLibrary];
  run("apt-get", ["download", "-qq", ...packages], { cwd: scratch });
  for (const file of readdirSync(scratch)) run("dpkg", ["-x", join(scratch, file), root]);
}

function writeLauncher() {
  const multiarch = output("gcc", ["-print-multiarch"]) ?? fail("Rust needs gcc: sudo apt-get install gcc");
  mkdirSync(debianRustBin);
  const script = `#!/bin/sh\nusr="$(dirname "$0")/../usr"\nLD_LIBRARY_PATH="$usr/lib/${multiarch}" exec "$usr/bin/rustc" "$@"\n`;
  writeFileSync(join(debianRustBin, "rustc"), script, { mode: 0o755 });
}

/** Debian's compiler comes without a linker, so it borrows the installed Rust's. */
function borrowLinker() {
  const host = output("rustc", ["--print", "host-tuple"]) ?? "";
  const sysroot = output("rustc", ["--print", "sysroot"]) ?? "";
  const link = join(rustlib, host, "bin");
  rmSync(link, { recursive: true, force: true });
  symlinkSync(join(sysroot, "lib", "rustlib", host, "bin"), link);
}

function buildStandardLibrary() {
  writeFileSync(
    join(scratch, "Cargo.toml"),
    '[package]\nname = "empty"\nedition = "2021"\n[lib]\npath = "lib.rs"\n[profile.release]\npanic = "abort"\n[workspace]\n',
  );
  writeFileSync(join(scratch, "lib.rs"), "");
  const env = {
    ...process.env,
    RUSTC: join(debianRustBin, "rustc"),
    RUSTC_BOOTSTRAP: "1",
    RUSTFLAGS: `-Cembed-bitcode=yes -Zforce-unstable-if-unmarked --remap-path-prefix=${root}=`,
    CARGO_TARGET_DIR: join(scratch, "target"),
  };
  run("cargo", ["build", "--release", "--target", wasmTarget, "-Zbuild-std=std,panic_abort"], { cwd: scratch, env });
  const built = join(scratch, "target", wasmTarget, "release", "deps");
  const installed = join(rustlib, wasmTarget, "lib");
  mkdirSync(installed, { recursive: true });
  for (const file of readdirSync(built).filter((name) => /^lib(?!empty-).*\.(rlib|rmeta)$/.test(name))) {
    copyFileSync(join(built, file), join(installed, file));
  }
}

/** @returns {boolean} */
export function debianRustIsReady() {
  return existsSync(completeMark) && output(join(debianRustBin, "rustc"), ["-V"]) !== undefined;
}

export function installDebianRust() {
  say(`Building a WebAssembly toolchain from Debian's rustc-web in ${root} (once, a few minutes)`);
  rmSync(root, { recursive: true, force: true });
  mkdirSync(scratch, { recursive: true });
  unpackCompiler();
  writeLauncher();
  borrowLinker();
  buildStandardLibrary();
  rmSync(scratch, { recursive: true });
  writeFileSync(completeMark, "");
}
