// The studies of feeds that can be built, and the feed for a band beside SciPy.
import assert from "node:assert/strict";
import init from "clusterfeed";
import { loadReference, median, runScript, timed } from "./proof.mjs";

const pairs = [[1, 2], [3, 4]];

function bandRow() {
  const bands = [["dipoles4.s4p", 700e6, 740e6], ["dipoles4.s4p", 740e6, 770e6], ["terminal4.s4p", 850e6, 960e6]];
  const kinds = [["waves", "coherent", 0.02], ["waves", "independent", 0.01], ["voltages", "coherent", 0.25], ["voltages", "independent", 0.1]];
  const runs = bands.flatMap(([file, fromHz, toHz]) =>
    kinds.map(([basis, objective, maxEcc]) => {
      const [antenna, request] = [loadReference(file), { clusters: pairs, fromHz, toHz, basis, objective, maxEcc }];
      const { value, ms } = timed(() => antenna.subBands(request));
      return { request, s: value.frequenciesHz.map((frequencyHz) => antenna.matrices({ frequencyHz }).s), split: value.splits[0], ms };
    }),
  );
  const baseline = runScript("practical.py", runs);
  for (const [index, { split, request }] of runs.entries()) {
    const { efficiency } = baseline[index];
    const matches = efficiency === null || (split.meetsLimits && split.worstEfficiency > efficiency - 1e-5);
    assert.ok(matches, `SciPy reaches ${efficiency}, not ${split.worstEfficiency}, for ${JSON.stringify(request)}`);
  }
  return {
    work: "One feed for a band, four ports (median)",
    ms: median(runs.map(({ ms }) => ms)),
    baselineMs: median(baseline.map(({ ms }) => ms)),
    note: `matches or beats SLSQP with 20 starts and numerical gradients on ${baseline.filter(({ efficiency }) => efficiency !== null).length} feasible bands of ${runs.length}`,
  };
}

export default async function practical() {
  await init();
  const row = (work, file, method, options) => {
    const antenna = loadReference(file);
    const { value, ms } = timed(() => antenna[method]({ frequencyHz: 750e6, basis: "voltages", maxEcc: 0.05, ...options }));
    return { work, ms, note: (value.exhaustive ?? value.complete) ? "complete" : "not exhaustive" };
  };
  const fine = { phaseBits: 6, attenuatorStepDb: 0.5, attenuatorRangeDb: 31.5 };
  const quarters = [1, 5, 9, 13].map((first) => [first, first + 1, first + 2, first + 3]);
  return [
    row("Stepped hardware, four ports, 4 bits and 16 levels", "dipoles4.s4p", "quantise", { clusters: pairs, phaseBits: 4 }),
    row("Stepped hardware, four ports, 6 bits and 64 levels", "dipoles4.s4p", "quantise", { clusters: pairs, ...fine }),
    row("Stepped hardware, 16 ports, 6 bits and 64 levels", "dipoles16.s16p", "quantise", { clusters: quarters, ...fine }),
    bandRow(),
    row("Splits into 1 to 6 sub-bands, four ports", "dipoles4.s4p", "subBands", { clusters: pairs, maxCount: 6 }),
    row("Groupings of 8 ports into 2 clusters", "dipoles8.s8p", "rankGroupings", { clusterCount: 2 }),
    row("Groupings of 8 ports into 3 clusters", "dipoles8.s8p", "rankGroupings", { clusterCount: 3 }),
    row("Groupings of 16 ports into 4 clusters", "dipoles16.s16p", "rankGroupings", { clusterCount: 4 }),
  ];
}
