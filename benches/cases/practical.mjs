// The studies of feeds that can be built, and the feed for a band beside SciPy.
import init from "clusterfeed";
import assert from "node:assert/strict";
import { runs } from "../lib/arrays.mjs";
import { baseline } from "../lib/python.mjs";
import { loadReference } from "../lib/reference.mjs";
import { median, timedOnce } from "../lib/timing.mjs";

/** @import { Row } from "../run.mjs" */

const pairs = runs(4, 2);
const bands = [
  { file: "dipoles4.s4p", fromHz: 700e6, toHz: 740e6 },
  { file: "dipoles4.s4p", fromHz: 740e6, toHz: 770e6 },
  { file: "terminal4.s4p", fromHz: 850e6, toHz: 960e6 },
];
const targets = /** @type {const} */ ([
  { basis: "waves", objective: "coherent", maxEcc: 0.02 },
  { basis: "waves", objective: "independent", maxEcc: 0.01 },
  { basis: "voltages", objective: "coherent", maxEcc: 0.25 },
  { basis: "voltages", objective: "independent", maxEcc: 0.1 },
]);

/** @returns {Row} */
function bandRow() {
  const ours = bands.flatMap(({ file, ...band }) =>
    targets.map((target) => {
      const [antenna, request] = [loadReference(file), { clusters: pairs, ...band, ...target }];
      const { result, ms } = timedOnce(() => antenna.subBands(request));
      const s = result.frequenciesHz.map((frequencyHz) => antenna.matrices({ frequencyHz }).s);
      return { request, s, split: result.splits[0], ms };
    }),
  );
  /** @type {{ efficiency: number | null, ms: number }[]} */
  const theirs = baseline("band", ours);
  const feasible = ours.filter(({ split, request }, index) => {
    const efficiency = theirs[index]?.efficiency;
    if (!efficiency) return false;
    const matches = split?.meetsLimits && split.worstEfficiency > efficiency - 1e-5;
    assert.ok(matches, `SciPy reaches ${efficiency}, not ${split?.worstEfficiency}, for ${JSON.stringify(request)}`);
    return true;
  });
  return {
    work: "One feed for a band, four ports (median)",
    ms: median(ours.map(({ ms }) => ms)),
    baselineMs: median(theirs.map(({ ms }) => ms)),
    note: `matches or beats SLSQP with 20 starts and numerical gradients on ${feasible.length} feasible bands of ${ours.length}`,
  };
}

/** @param {string} work @param {() => boolean} isExhaustive @returns {Row} */
function row(work, isExhaustive) {
  const { result, ms } = timedOnce(isExhaustive);
  return { work, ms, note: result ? "complete" : "not exhaustive" };
}

/** @returns {Promise<Row[]>} */
export default async function measure() {
  await init();
  const [four, eight, sixteen] = [
    loadReference("dipoles4.s4p"),
    loadReference("dipoles8.s8p"),
    loadReference("dipoles16.s16p"),
  ];
  const target = /** @type {const} */ ({ frequencyHz: 750e6, basis: "voltages", maxEcc: 0.05 });
  const fine = { ...target, phaseBits: 6, attenuatorStepDb: 0.5, attenuatorRangeDb: 31.5 };
  return [
    row(
      "Stepped hardware, four ports, 4 bits and 16 levels",
      () => four.quantise({ ...target, clusters: pairs, phaseBits: 4 }).exhaustive,
    ),
    row(
      "Stepped hardware, four ports, 6 bits and 64 levels",
      () => four.quantise({ ...fine, clusters: pairs }).exhaustive,
    ),
    row(
      "Stepped hardware, 16 ports, 6 bits and 64 levels",
      () => sixteen.quantise({ ...fine, clusters: runs(16, 4) }).exhaustive,
    ),
    bandRow(),
    row(
      "Splits into 1 to 6 sub-bands, four ports",
      () => four.subBands({ ...target, clusters: pairs, maxCount: 6 }).complete,
    ),
    row("Groupings of 8 ports into 2 clusters", () => eight.rankGroupings({ ...target, clusterCount: 2 }).exhaustive),
    row("Groupings of 8 ports into 3 clusters", () => eight.rankGroupings({ ...target, clusterCount: 3 }).exhaustive),
    row(
      "Groupings of 16 ports into 4 clusters",
      () => sixteen.rankGroupings({ ...target, clusterCount: 4 }).exhaustive,
    ),
  ];
}
