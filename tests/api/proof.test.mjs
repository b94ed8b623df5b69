import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna } from "clusterfeed";
import { assertClose, dataFile, jsonOf } from "./support.mjs";

const cases = jsonOf(dataFile("optima/cases.json"));
const load = (file) => Antenna.load([dataFile(`optima/${file}`)]);
/** The one case that the relaxation does not close without a cut. */
const hardest = cases.find(({ momentBound, efficiency }) => momentBound > efficiency + 1e-4);

test("all 48 cases with a moment bound are proved optimal", () => {
  const bounded = cases.filter(({ momentBound }) => typeof momentBound === "number");
  assert.equal(bounded.length, 48);
  for (const { file, request, efficiency } of bounded) {
    const solution = load(file).solve({ ...request, prove: true });
    assert.equal(solution.status, "optimal", JSON.stringify(request));
    assert.ok(solution.upperBound >= efficiency - 1e-8 && solution.upperBound <= efficiency + 1e-4);
  }
});

test("a proof is reported only where one was needed, and is the same every time", () => {
  const antenna = load(hardest.file);
  const request = { ...hardest.request, prove: true };
  assert.equal(antenna.solve(hardest.request).proof, undefined);
  assert.equal(antenna.solve({ ...request, maxEcc: 1 }).proof, undefined);
  assert.equal(antenna.solve(request).proof.outcome, "closed");
  assert.deepEqual(antenna.solve(request), antenna.solve(request));
  assert.ok(antenna.pareto({ ...request, points: 9 }).points.every(({ status }) => status === "optimal"));
});

test("a stopped proof keeps a bound that holds", () => {
  const antenna = load(hardest.file);
  let calls = 0;
  const stopped = antenna.solve({ ...hardest.request, prove: true }, () => ++calls < 6);
  assert.deepEqual([stopped.status, stopped.proof.outcome, calls], ["feasible", "stopped", 6]);
  assert.ok(stopped.upperBound > hardest.efficiency && stopped.upperBound < hardest.dualBound);
  assert.throws(() => antenna.pareto({ ...hardest.request, prove: true }, (done) => done < 0.5), { code: "cancelled" });
});

test("a problem that is too large says so", () => {
  const { file, request, dualBound } = cases.find((one) => one.file.endsWith("s16p") && one.request.maxEcc === 0);
  const { solution, certificate } = load(file).certify(request);
  assert.deepEqual([solution.status, solution.proof.outcome, certificate], ["feasible", "too-large", undefined]);
  assertClose(solution.upperBound, dualBound, 1e-5);
  assert.match(load(file).solve({ ...request, prove: true }).proof.message, /too large to prove/);
});

test("a certificate is plain data with the documented fields", () => {
  const { solution, certificate } = load(hardest.file).certify(hardest.request);
  assert.equal(JSON.stringify(JSON.parse(JSON.stringify(certificate))), JSON.stringify(certificate));
  assert.deepEqual([certificate.version, certificate.request], [1, hardest.request]);
  assert.equal(certificate.upperBound, solution.upperBound);
  let region = certificate.region;
  assert.equal(region.cut.length, 4);
  while (region.cut) region = region.sides[0];
  assert.deepEqual(
    region.zeros.map(({ form }) => form),
    ["ratio 2"],
  );
  assert.deepEqual(
    region.products.slice(0, 4).map(({ factors, root }) => [...factors, root.length]),
    [
      ["feed", "conjugate", 16],
      ["ecc 1 2", "feed", 8],
      ["ecc 1 2", "ecc 1 2", 4],
      ["cut 0", "feed", 4],
    ],
  );
});

test("the certificate of an infeasible request has a negative bound", () => {
  for (const { file, request } of cases.filter(({ efficiency }) => efficiency === null)) {
    const { solution, certificate } = load(file).certify(request);
    assert.ok(solution.status === "infeasible" && certificate.upperBound < 0, JSON.stringify(request));
  }
});
