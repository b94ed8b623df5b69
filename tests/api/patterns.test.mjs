import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna, wirePreset } from "clusterfeed";
import { assertClose, dataFile, sampleFile, sampleNames, needsSamples } from "./support.mjs";

const RADIANS = Math.PI / 180;
const pairs = [
  [1, 2],
  [3, 4],
];

function drawBest(antenna, request, options) {
  const solution = antenna.solve(request);
  const { waves } = antenna.evaluate({ ...request, weights: solution.weights });
  return { solution, ...antenna.clusterPatterns({ frequencyHz: request.frequencyHz, waves, ...options }) };
}

/** Watts, from the drawn gains by Simpson's rule in θ: neither the library's grid nor its weights. */
function integrate(map, thetaDeg) {
  const step = thetaDeg[1] * RADIANS;
  const rings = map.map((row, i) => {
    const mean = row.slice(1).reduce((sum, dbi) => sum + 10 ** (dbi / 10), 0) / (row.length - 1);
    return (mean / 2) * Math.sin(thetaDeg[i] * RADIANS) * (i % 2 ? 4 : 2) * (step / 3);
  });
  return rings.reduce((sum, ring) => sum + ring);
}

function assertPowers(antenna, request) {
  const independent = request.objective === "independent";
  const { solution, clusters, sum, thetaDeg, warnings } = drawBest(antenna, request, { mapStepDeg: 3, independent });
  assert.deepEqual(warnings, []);
  const expected = [...solution.powers.map((row, m) => row[m][0]), solution.efficiency];
  // The optimiser holds Γ to [0, 1], and the drawing shows the fields as they are.
  const rounding = 1e-9 + 10 * solution.passivityCorrection;
  [...clusters, sum].forEach(({ radiatedPower, map }, m) => {
    assertClose(radiatedPower / expected[m], 1, rounding);
    assertClose(integrate(map, thetaDeg) / expected[m], 1, 1e-3 + rounding);
  });
}

for (const basis of ["waves", "voltages"]) {
  test(`each drawn pattern integrates to its power, in ${basis}`, () => {
    const handset = Antenna.example("handset");
    const request = { frequencyHz: 900e6, clusters: pairs, basis, maxEcc: 0.05, powerRatios: [1, 3] };
    assertPowers(handset, request);
    assertPowers(handset, { ...request, objective: "independent" });
    assertPowers(handset, { ...request, clusters: [[4], [1, 3]] });
    assertPowers(handset, { ...request, generatorOhms: [20, 40, 60, 80].map((ohms) => [ohms, 15]) });
    assertPowers(Antenna.example("dipoles"), { ...request, frequencyHz: 750e6 });
    const wires = wirePreset({ layout: "crossed", count: 6, spacingM: 0.15 });
    const crossed = Antenna.fromWires({ wires, frequenciesHz: [750e6], conductivity: 1e4 });
    assertPowers(crossed, { frequencyHz: 750e6, clusters: [...pairs, [5, 6]], basis, maxEcc: 0.1 });
  });
}

test("the bow-tie's drawn patterns integrate to their powers", needsSamples, () => {
  const antenna = Antenna.load(sampleNames("farfield/matched/cst_bowtie_11port").map(sampleFile));
  const clusters = [
    [1, 2, 3, 4, 5],
    [7, 8, 9, 10, 11],
  ];
  for (const basis of ["waves", "voltages"]) assertPowers(antenna, { frequencyHz: 5e9, clusters, basis, maxEcc: 0 });
});

test("the paper's feed at 750 MHz gives two lobes that face apart", () => {
  const request = { frequencyHz: 750e6, clusters: pairs, basis: "voltages", mutual: { beta: -0.045, gamma: 0 } };
  const { clusters } = drawBest(Antenna.example("dipoles"), request, { cuts: [{ thetaDeg: 90 }, { phiDeg: 0 }] });
  const frontToBack = clusters.map(({ cuts: [horizon] }) => horizon[0] - horizon[180]);
  assert.ok(frontToBack[0] * frontToBack[1] < 0 && frontToBack.every((db) => Math.abs(db) > 3), String(frontToBack));
  for (const { cuts } of clusters) {
    assertClose(cuts[1][90], cuts[0][0], 1e-9);
    assertClose(cuts[1][270], cuts[0][180], 1e-9);
  }
});

test("the two polarisations add up to the whole", () => {
  const request = { frequencyHz: 900e6, clusters: pairs };
  const [whole, theta, phi] = [undefined, "theta", "phi"].map(
    (polarization) => drawBest(Antenna.example("handset"), request, { polarization }).sum.radiatedPower,
  );
  assert.ok(Math.min(theta, phi) > 0.01);
  assertClose(theta + phi, whole, 1e-12);
});

test("with S alone, the error says which files are needed", () => {
  const request = { frequencyHz: 735e6, clusters: pairs };
  assert.throws(() => drawBest(Antenna.load([dataFile("optima/dipoles4.s4p")]), request), {
    code: "missing-data",
    message: /\.ffs.*per port/,
  });
  const draw = (options) => () => drawBest(Antenna.example("dipoles"), request, options);
  assert.throws(draw({ cuts: [{ thetaDeg: 181 }] }), { code: "bad-request", message: /θ from 0° to 180°/ });
  assert.throws(draw({ mapStepDeg: 0 }), { code: "bad-request", message: /mapStepDeg/ });
  assert.throws(draw({ waves: [] }), { code: "bad-request", message: /waves/ });
});
