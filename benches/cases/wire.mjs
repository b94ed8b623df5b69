// The wire solver on the paper's four dipoles, beside nec2c on the same wires where that is installed.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import init, { Antenna, spacingSweep, wirePreset } from "clusterfeed";
import { runs } from "../lib/arrays.mjs";
import { timed } from "../lib/timing.mjs";

/** @import { WireModel } from "clusterfeed" */

const NEC_SEGMENTS = 21;
/** In efficiency, with no shift in frequency. The two programs model the feed gap differently. */
const AGREEMENT = 0.05;

/** Each port driven in turn, with its pattern in steps of 10°, as `fromWires` computes. @param {WireModel} model */
function necDeck({ wires, frequenciesHz }) {
  const geometry = wires.map(({ positionM: [x, y], lengthM, radiusM }, i) => {
    const numbers = [x, y, -lengthM / 2, x, y, lengthM / 2, radiusM].map((metres) => metres.toFixed(7));
    return `GW ${i + 1} ${NEC_SEGMENTS} ${numbers.join(" ")}`;
  });
  const cards = frequenciesHz.flatMap((hertz) => [
    `FR 0 1 0 0 ${hertz / 1e6} 0`,
    ...wires.flatMap((_, i) => [`EX 0 ${i + 1} ${(NEC_SEGMENTS + 1) / 2} 0 1 0`, "RP 0 19 36 1000 0 0 10 10"]),
  ]);
  return ["CE", ...geometry, "GE 0", "EK", ...cards, "EN", ""].join("\n");
}

/**
 * The currents at the feeds are a column of the admittance matrix, which goes in as a Touchstone file.
 * @param {string} report @param {WireModel} model
 */
function necAntenna(report, { wires, frequenciesHz }) {
  const columns = report
    .split("CURRENTS AND LOCATION")
    .slice(1)
    .map((table) => {
      const rows = table.split("\n").map((line) => line.trim().split(/\s+/));
      const segments = rows.filter((words) => words.length === 10 && /^\d+$/.test(words[0] ?? ""));
      const feeds = wires.map((_, i) => segments[i * NEC_SEGMENTS + (NEC_SEGMENTS - 1) / 2] ?? []);
      return feeds.flatMap((words) => words.slice(6, 8).map((amperes) => 50 * Number(amperes))).join(" ");
    });
  const blocks = frequenciesHz.map((hertz) => `${hertz} ${columns.splice(0, wires.length).join("\n")}`);
  const bytes = new TextEncoder().encode(["# Hz Y RI R 50", ...blocks, ""].join("\n"));
  return Antenna.load([{ name: `nec.s${wires.length}p`, bytes }]);
}

/** @param {Antenna} antenna */
function bestEfficiencies(antenna) {
  const clusters = [Array.from({ length: antenna.summary().ports }, (_, i) => i + 1)];
  return antenna.sweep({ clusters }).points.map(({ efficiency }) => efficiency ?? NaN);
}

/**
 * Its time includes writing the report, which is how nec2c gives its results.
 * @param {WireModel} model
 */
function necBaseline(model) {
  const folder = mkdtempSync(join(tmpdir(), "clusterfeed-"));
  try {
    writeFileSync(join(folder, "in"), necDeck(model));
    const run = () => spawnSync("nec2c", ["-i", "in", "-o", "out"], { cwd: folder });
    if (run().status !== 0) return { note: "nec2c is not installed" };
    const baselineMs = timed(run).ms;
    const theirs = bestEfficiencies(necAntenna(readFileSync(join(folder, "out"), "utf8"), model));
    const error = Math.max(
      ...bestEfficiencies(Antenna.fromWires(model)).map((ours, i) => Math.abs(ours - (theirs[i] ?? NaN))),
    );
    assert.ok(error < AGREEMENT, `The best efficiency differs from nec2c's by ${error}.`);
    return { baselineMs, note: `baseline nec2c; best efficiency within ${error.toFixed(3)}` };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default async function wire() {
  await init();
  const band = Array.from({ length: 41 }, (_, i) => 650e6 + 5e6 * i);
  /** @param {string} work @param {WireModel} model */
  const solved = (work, model) => ({
    work,
    ms: timed(() => Antenna.fromWires(model).free()).ms,
    ...necBaseline(model),
  });
  const model = { wires: wirePreset(), frequenciesHz: [735e6] };
  return [
    solved("Wire lab: four dipoles with patterns, one frequency (target 30 ms)", model),
    solved("Wire lab: four dipoles with patterns, 41 frequencies (target 1 s)", { ...model, frequenciesHz: band }),
    solved("Wire lab: 16 dipoles with patterns, one frequency", { ...model, wires: wirePreset({ count: 16 }) }),
    {
      work: "Wire lab: four dipoles at 40 spacings, with and without an ECC limit",
      ms: timed(() => spacingSweep({ frequencyHz: 735e6, clusters: runs(4, 2), maxEcc: 0.1, model })).ms,
    },
  ];
}
