// npm run bench [-- topic ...]: times the built package beside its baselines, and prints a table for each topic.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { fail, projectRoot, run, say } from "../scripts/lib/shell.mjs";
import { cacheFolder, ensureChromium } from "../scripts/lib/system.mjs";

/** @typedef {{ work: string, ms?: number, baselineMs?: number, note?: string }} Row */

/** A Python with the baselines' libraries; the PYTHON variable names one's own. @returns {string} */
function ensurePython() {
  const folder = join(cacheFolder, "python");
  const python = join(folder, process.platform === "win32" ? "Scripts" : "bin", "python");
  const completeMark = join(folder, "complete");
  if (!existsSync(completeMark)) {
    say(`Installing NumPy, SciPy, CVXPY and scikit-rf in ${folder} (once)`);
    run("python3", ["-m", "venv", folder]);
    run(python, ["-m", "pip", "install", "--quiet", "numpy", "scipy", "cvxpy", "scikit-rf"]);
    writeFileSync(completeMark, "");
  }
  return python;
}

/** @param {number | undefined} value @returns {string} */
function rounded(value) {
  return value === undefined ? "" : String(Number(value.toPrecision(3)));
}

/** @param {string} topic @param {Row[]} rows */
function print(topic, rows) {
  console.log(`\n## ${topic}\n\n| Work | ms | Baseline, ms | Times faster | Note |\n|---|---|---|---|---|`);
  for (const { work, ms, baselineMs, note } of rows) {
    const ratio = ms && baselineMs && baselineMs / ms;
    console.log(`| ${work} | ${rounded(ms)} | ${rounded(baselineMs)} | ${rounded(ratio)} | ${note ?? ""} |`);
  }
}

const known = readdirSync(join(projectRoot, "benches", "cases")).flatMap((name) =>
  name.endsWith(".mjs") ? [basename(name, ".mjs")] : [],
);
const asked = process.argv.slice(2);
const unknown = asked.find((topic) => !known.includes(topic));
if (unknown) fail(`There is no benchmark "${unknown}". The topics are ${known.join(", ")}.`);

run(process.execPath, ["scripts/build.mjs"]);
process.env.PYTHON ??= ensurePython();
process.env.CHROMIUM = ensureChromium();
// The baselines' matrices are small: more threads only slow them, and a forced kernel would handicap them.
process.env.OPENBLAS_NUM_THREADS = "1";
delete process.env.OPENBLAS_CORETYPE;

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const topic of asked.length > 0 ? asked : known) {
  say(`Measuring ${topic}`);
  print(topic, await (await import(`./cases/${topic}.mjs`)).default());
}
