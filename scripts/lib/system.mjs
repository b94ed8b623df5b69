// What the project needs from the machine: npm packages, Debian packages and a browser.
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fail, output, projectRoot, run, say, which } from "./shell.mjs";

/** Tools that take minutes to build are kept here, so that a fresh clone reuses them. */
export const cacheFolder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "clusterfeed");

const isRoot = process.getuid?.() === 0;
let packageListsAreFresh = false;

export function refreshPackageLists() {
  if (!isRoot || packageListsAreFresh) return;
  run("apt-get", ["update", "-qq"]);
  packageListsAreFresh = true;
}

/** Installs the missing ones as root; anyone else is told the command.
 * @param {string[]} packages */
export function ensureDebianPackages(packages) {
  const missing = packages.filter(
    (name) => !output("dpkg-query", ["-W", "-f=${Status}", name])?.endsWith(" installed"),
  );
  if (missing.length === 0) return;
  if (!isRoot || !which("apt-get")) {
    fail(`Install ${missing.join(" and ")}, then try again. On Debian:\n  sudo apt-get install ${missing.join(" ")}`);
  }
  say(`Installing the system packages ${missing.join(", ")}`);
  refreshPackageLists();
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...missing], {
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  });
}

export function ensureNodeModules() {
  const installed = join(projectRoot, "node_modules", ".package-lock.json");
  const wanted = join(projectRoot, "package-lock.json");
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(wanted).mtimeMs) return;
  say("Installing the npm packages");
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}

/** The browser for the tests; the CHROMIUM variable overrides the search. @returns {string} */
export function ensureChromium() {
  const found = process.env.CHROMIUM ?? which("chromium", "chromium-browser", "google-chrome");
  if (found) return found;
  say("The browser tests need Chromium. To use one that is not on the PATH, set CHROMIUM to its program file.");
  ensureDebianPackages(["chromium", "fonts-dejavu-core"]);
  return which("chromium") ?? fail("Chromium was installed but is not on the PATH.");
}
