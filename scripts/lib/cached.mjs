// Keeps the last result of a slow build step.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "./shell.mjs";

/** Calls `make` to write the file, unless it was last made from the same inputs.
 * @param {string} name @param {(string | Buffer)[]} inputs @param {(path: string) => void} make @returns {string} its path */
export function cachedFile(name, inputs, make) {
  const hash = inputs.reduce((sum, input) => sum.update(input), createHash("sha256")).digest("hex");
  const path = join(projectRoot, "target", name);
  const stamp = `${path}.sha256`;
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== hash) {
    mkdirSync(join(projectRoot, "target"), { recursive: true });
    make(path);
    writeFileSync(stamp, hash);
  }
  return path;
}
