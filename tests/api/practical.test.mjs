import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna } from "clusterfeed";
import { assertClose, dataFile } from "./support.mjs";

const antenna = Antenna.load([dataFile("optima/terminal4.s4p")]);
const request = {
  frequencyHz: 900e6,
  clusters: [
    [1, 2],
    [3, 4],
  ],
  maxEcc: 0.1,
};
const { frequencyHz: _, ...overBand } = request;
const keeps = (feed) => feed.worstEcc <= 0.1 + 1e-8 && Math.abs(Math.log10(feed.powerRatios[1])) <= 0.1 + 1e-8;

/** Every setting of 2 bits, and 0 or 3 dB, with the first port at phase 0. */
function allWeights() {
  const phasors = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  const weight = (code) => phasors[(code >> 1) & 3].map((part) => part * 10 ** (-0.15 * (code & 1)));
  return Array.from({ length: 1024 }, (_, code) => [9, 6, 3, 0].map((shift) => weight(code >> shift)));
}

for (const [basis, objective] of [
  ["waves", "coherent"],
  ["voltages", "independent"],
]) {
  const asked = { ...request, basis, objective };

  test(`the quantised search equals brute force (${basis}, ${objective})`, () => {
    const feeds = allWeights()
      .map((weights) => antenna.evaluate({ ...asked, weights }))
      .filter(keeps);
    const { ideal, best, rounded, exhaustive } = antenna.quantise({
      ...asked,
      phaseBits: 2,
      attenuatorStepDb: 3,
      attenuatorRangeDb: 3,
    });
    assert.ok(exhaustive && best.meetsLimits && feeds.length > 0);
    assertClose(best.efficiency, Math.max(...feeds.map((feed) => feed.efficiency)), 1e-10);
    assertClose(best.loss, antenna.solve(asked).efficiency - best.efficiency, 1e-12);
    assert.equal(ideal.efficiency, antenna.solve(asked).efficiency);
    assert.equal(rounded.meetsLimits, keeps(rounded));
    assert.ok(
      best.settings.every((one) => one.phaseDeg === 90 * one.phaseCode && one.attenuationDb === 3 * one.attenuatorCode),
    );
  });

  test(`sub-band feeds lie between the frozen feed and the optimum (${basis}, ${objective})`, () => {
    const { splits, optimum, frequenciesHz, complete } = antenna.subBands({
      ...asked,
      fromHz: 880e6,
      toHz: 940e6,
      maxCount: 4,
    });
    assert.ok(complete && splits.length === 4 && splits[3].meetsLimits);
    for (const { feed, frozen, frequenciesHz: own } of splits.flatMap(({ bands }) => bands)) {
      const measured = own.map((frequencyHz) => antenna.evaluate({ ...asked, frequencyHz, weights: feed.weights }));
      assertClose(
        feed.efficiency,
        measured.map((one) => one.efficiency),
        1e-12,
      );
      assert.equal(feed.meetsLimits, measured.every(keeps));
      assert.ok(!frozen.meetsLimits || (feed.meetsLimits && feed.worstEfficiency >= frozen.worstEfficiency - 1e-12));
      assert.ok(
        !feed.meetsLimits || own.every((hz, at) => feed.efficiency[at] <= optimum[frequenciesHz.indexOf(hz)] + 1e-12),
      );
    }
  });

  test(`each ranked grouping is what solve gives (${basis}, ${objective})`, () => {
    const { clusters: _clusters, ...rest } = asked;
    const { ranking, byPortsUsed, exhaustive, tried } = antenna.rankGroupings({ ...rest, clusterCount: 2, top: 5 });
    // The partitions of five things into three parts, one of which holds the unused ports.
    assert.deepEqual([exhaustive, tried, ranking.length], [true, 25, 5]);
    for (const { clusters, solution, portsUsed } of [...ranking, ...byPortsUsed]) {
      assert.deepEqual(solution, antenna.solve({ ...asked, clusters }));
      assert.equal(portsUsed, clusters.flat().length);
    }
    assert.ok(ranking[0].solution.efficiency >= antenna.solve(asked).efficiency - 1e-9);
  });
}

test("the spread grows with the errors and vanishes without them", () => {
  const { weights, efficiency } = antenna.solve(request);
  const spread = (size) =>
    antenna.errorSpread({ ...request, weights, amplitudeErrorDb: 0.1 * size, phaseErrorDeg: size, trials: 500 });
  assertClose(
    [spread(0).efficiency.p5, spread(0).efficiency.p95, spread(0).shareWithinLimits],
    [efficiency, efficiency, 1],
    1e-12,
  );
  assert.ok(spread(10).efficiency.p5 < spread(2).efficiency.p5 && spread(10).ecc.p95 > spread(2).ecc.p95);
  assert.deepEqual(spread(3), spread(3));
  assert.equal(spread(3).ecc.values.length, 500);
});

test("each study reports rising progress, and can be stopped", () => {
  const { weights } = antenna.solve(request);
  const calls = {
    quantise: { ...request, phaseBits: 3 },
    errorSpread: { ...request, weights, amplitudeErrorDb: 1, phaseErrorDeg: 5 },
    subBands: { ...overBand, maxCount: 3 },
    rankGroupings: request,
  };
  for (const [name, options] of Object.entries(calls)) {
    const heard = [];
    antenna[name](options, (done) => void heard.push(done));
    assert.ok(heard.length > 3 && heard.every((done, at) => done >= (heard[at - 1] ?? 0) && done <= 1), name);
    assert.throws(() => antenna[name](options, (done) => done < 0.2), { code: "cancelled" }, name);
    assert.throws(() => antenna[name]({ ...options, bits: 3 }), { code: "bad-request", message: /bits/ }, name);
  }
});

test("impossible options name their cause", () => {
  assert.throws(() => antenna.quantise(request), /phaseBits/);
  assert.throws(() => antenna.quantise({ ...request, phaseBits: 2.5 }), /phaseBits/);
  assert.throws(() => antenna.quantise({ ...request, phaseBits: 4, ratioToleranceDb: -1 }), /ratioToleranceDb/);
  assert.throws(() => antenna.subBands({ ...overBand, mutual: { beta: 0 } }), /cannot hold α, β or γ/);
  assert.throws(() => antenna.subBands({ ...overBand, frequenciesHz: [901e6] }), { code: "unknown-frequency" });
  assert.throws(() => antenna.rankGroupings({ frequencyHz: 900e6, clusterCount: 5 }), /clusterCount/);
});
