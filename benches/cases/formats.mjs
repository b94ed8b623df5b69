// Reading files, beside scikit-rf and NumPy. Both sides start from the files on disk.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { baseline } from "../lib/python.mjs";
import { bowTiePaths, bowTieSkipped } from "../lib/reference.mjs";
import { timed } from "../lib/timing.mjs";

/** @typedef {typeof import("clusterfeed")} Package */
/** @typedef {import("../run.mjs").Row} Row */

const compiled = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve("clusterfeed/clusterfeed_bg.wasm"))));
let instances = 0;

/** The package with a memory of its own. That never shrinks, so its size is the peak. */
async function freshPackage() {
  const api = /** @type {Package} */ (await import(`${import.meta.resolve("clusterfeed")}?${++instances}`));
  const before = process.memoryUsage();
  await api.default(compiled);
  const megabytes = () => {
    const now = process.memoryUsage();
    return (now.external - now.arrayBuffers - (before.external - before.arrayBuffers)) / 1e6;
  };
  return { api, megabytes };
}

/** @param {string} name */
const fileAt = (name) => ({ name, bytes: readFileSync(name) });

/** 20 MB as an analyser writes it: nine digits, four pairs to a line. @param {number} ports @param {string} format */
function touchstoneText(ports, format) {
  const lines = [`# Hz S ${format} R 50`];
  for (let point = 0, bytes = 0; bytes < 20e6; point++) {
    for (let entry = 0; entry < ports * ports; entry += 4) {
      const pairs = [0, 1, 2, 3].flatMap((offset) => {
        const mirrored = (Math.floor(entry / ports) + 1) * ((entry % ports) + offset + 1);
        const [size, angle] = [(1.1 + Math.sin(point / 90 + mirrored)) / (3 * ports), point / 40 + mirrored];
        return format === "RI"
          ? [size * Math.cos(angle), size * Math.sin(angle)]
          : [20 * Math.log10(size), ((57 * angle) % 360) - 180];
      });
      const line = `${entry === 0 ? 1e9 + 1e4 * point : ""} ${pairs.map((value) => value.toExponential(8)).join(" ")}`;
      lines.push(line);
      bytes += line.length + 1;
    }
  }
  return `${lines.join("\n")}\n`;
}

/** @param {Package} api @param {string} folder @param {number} ports @param {string} format @returns {Row} */
function touchstoneRow({ Antenna }, folder, ports, format) {
  const path = join(folder, `sweep.s${ports}p`);
  writeFileSync(path, touchstoneText(ports, format));
  const { ms } = timed(() => Antenna.load([fileAt(path)]).free());
  const antenna = Antenna.load([fileAt(path)]);
  const { frequenciesHz } = antenna.summary();
  const found = antenna.matrices({ frequencyHz: frequenciesHz.at(-1) ?? 0 }).s?.[1]?.[2]?.[0] ?? NaN;
  const { ms: baselineMs, value } = baseline("formats", { kind: "touchstone", paths: [path] });
  assert.ok(Math.abs(found - value) < 1e-12, `S23 is ${found} here and ${value} in scikit-rf`);
  const work = `Reading 20 MB of Touchstone (${ports} ports, ${frequenciesHz.length} frequencies, ${format})`;
  return { work, ms, baselineMs, note: "against scikit-rf" };
}

/** @param {Package} api @param {string[]} patterns @returns {Row} */
function bowTieRow({ Antenna }, patterns) {
  const load = () => Antenna.load(bowTiePaths.map(fileAt));
  const { ms } = timed(() => load().free());
  const { gamma } = load().matrices({ frequencyHz: 5e9 });
  const trace = gamma.reduce((sum, row, port) => sum + (row[port]?.[0] ?? NaN), 0);
  const { ms: baselineMs, value } = baseline("formats", { kind: "patterns", paths: patterns });
  assert.ok(Math.abs(trace / value - 1) < 1e-3, `the trace of Γ is ${trace} here and ${value} in NumPy`);
  return {
    work: "Reading and integrating the bow-tie set",
    ms,
    baselineMs,
    note: "against numpy.loadtxt's reading alone",
  };
}

/** The patterns `copies` times over, file by file. @param {string[]} patterns @param {number} copies @param {"frequencies" | "ports"} as @returns {Promise<Row>} */
async function growthRow(patterns, copies, as) {
  const { api, megabytes } = await freshPackage();
  const { ms } = timed(() => {
    const loader = new api.Loader();
    /** @type {Record<string, import("clusterfeed").FileOptions>} */
    const files = {};
    for (let copy = 0; copy < copies; copy++) {
      for (const [index, path] of patterns.entries()) {
        const name = `${copy}/[${as === "ports" ? copy * patterns.length + index + 1 : index + 1}].ffs`;
        // Copies of a port must share its power, or the set would radiate more than it is given.
        files[name] =
          as === "ports" ? { excitation: { incidentWatts: 0.5 * copies } } : { frequenciesHz: [5e9 + 1e8 * copy] };
        loader.add({ name, bytes: readFileSync(path) });
      }
    }
    loader.antenna({ files }).free();
    loader.free();
  });
  const work = copies === 1 ? "The bow-tie patterns, file by file" : `The same, ${copies} times the ${as}`;
  return { work, ms, note: `${megabytes().toFixed(0)} MB of WebAssembly memory at the peak` };
}

/** @returns {Promise<Row[]>} */
export default async function measure() {
  const { api } = await freshPackage();
  const folder = mkdtempSync(join(tmpdir(), "clusterfeed-"));
  const rows = [];
  try {
    rows.push(touchstoneRow(api, folder, 4, "DB"), touchstoneRow(api, folder, 16, "RI"));
  } finally {
    rmSync(folder, { recursive: true });
  }
  if (bowTiePaths.length === 0) return [...rows, bowTieSkipped];
  const patterns = bowTiePaths.filter((path) => path.endsWith(".ffs"));
  rows.push(bowTieRow(api, patterns), await growthRow(patterns, 1, "frequencies"));
  return [...rows, await growthRow(patterns, 10, "frequencies"), await growthRow(patterns, 10, "ports")];
}
