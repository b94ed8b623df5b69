// Runs the scripts in benches/baselines.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Each script reads JSON on its standard input and prints JSON. @param {string} name @param {unknown} input */
export function baseline(name, input) {
  const script = fileURLToPath(new URL(`../baselines/${name}.py`, import.meta.url));
  const options = { input: JSON.stringify(input), encoding: /** @type {const} */ ("utf8") };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-B", script], options));
}
