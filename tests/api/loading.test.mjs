// Sets of files: ports, frequencies, options, the diagnosis of mistakes, zips, the loader and the exports.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna, Loader } from "clusterfeed";
import { zipSync } from "fflate";
import * as model from "./short-dipoles.mjs";
import { assertClose, dataFile, textFile, textOf, warningCodes } from "./support.mjs";

const { HERTZ, PORTS, POSITIONS, lines, pattern, perPort, scale, touchstone } = model;
const at = (antenna) => antenna.matrices({ frequencyHz: HERTZ });
const sources = perPort("ffs", (port) => model.ffs(pattern(port)));
const set = [touchstone(), ...sources];
const renamed = (names) => names.map((name, port) => ({ name, bytes: sources[port].bytes }));
const ffds = (options) => perPort("ffd", (port) => model.ffd(pattern(port, options)));

test("ports come from the numbers in the names, whatever else they hold", () => {
  for (const [names, warned] of [
    [["x_9.ffs", "x_10.ffs", "x_11.ffs"], ["ports-renumbered"]],
    [["exportfield_0.ffs", "exportfield_1.ffs", "exportfield_2.ffs"], []],
    [["v7 (f=1) [1].FFS", "v7 (f=1) [2].FFS", "v7 (f=1) [3].FFS"], []],
    [["run5/p1/far.ffs", "run5/p2/far.ffs", "run5\\p3\\far.ffs"], []],
    [["ant1_1GHz_v2.txt", "ant2_1GHz_v2.txt", "ant3_1GHz_v2.txt"], []],
    [["a.ffs", "b.ffs", "c.ffs"], ["port-order-assumed"]],
  ]) {
    const antenna = Antenna.load([...renamed(names).toReversed(), touchstone()]);
    assertClose(at(antenna).gamma, model.gamma(), 1e-8, names[0]);
    assert.deepEqual(warningCodes(antenna), warned, names[0]);
  }
  assert.throws(() => Antenna.load([touchstone(), ...renamed(["[1].ffs", "[7].ffs"])]), {
    code: "mismatched-files",
    file: "[7].ffs",
  });
  assert.throws(() => Antenna.load(renamed(["a [1].ffs", "b [1].ffs"])), /both give the pattern of port 1/);
  assert.throws(() => Antenna.load(renamed(["a.ffs", "a.ffs"])), /two files have this name/);
});

test("patterns of only some ports serve those ports", () => {
  const antenna = Antenna.load([set[0], set[1], set[3]]);
  assert.deepEqual(antenna.summary().usablePorts, [1, 3]);
  const request = { frequencyHz: HERTZ, clusters: [[1], [3]] };
  assertClose(antenna.solve(request).efficiency, Antenna.load(set).solve(request).efficiency, 1e-9);
  assert.throws(() => antenna.solve({ ...request, clusters: [[1], [2]] }), { code: "missing-data" });
  assert.throws(() => Antenna.load([set[0], set[1]], { referenceOhms: 75 }), /Port 2 has no pattern/);
});

test("S is interpolated to the patterns' frequencies, and never extrapolated", () => {
  const sweep = textFile("a.s1p", lines("# GHz S RI", "0.9 0.1 0.2", "1.3 0.2 0.1"));
  const fields = [HERTZ, 1.4e9].map((hertz) => textFile(`${hertz}Hz [1].ffs`, model.ffs(pattern(0), { hertz })));
  const antenna = Antenna.load([sweep, ...fields]);
  assertClose(at(antenna).s, [[[0.125, 0.175]]], 1e-15);
  assert.deepEqual(antenna.summary().frequenciesHz, [HERTZ]);
  assert.deepEqual(warningCodes(antenna), ["frequencies-left-out", "s-interpolated"]);
  assert.throws(() => Antenna.load([sweep, fields[1]]), { code: "mismatched-files", message: /900 MHz to 1.3 GHz/ });
  assert.throws(() => antenna.matrices({ frequencyHz: 1.1e9 }), { code: "unknown-frequency", message: /1 GHz/ });
});

test("referenceOhms renormalises S and the patterns", () => {
  const found = at(Antenna.load(set, { referenceOhms: 120 }));
  assertClose([found.s, found.gamma, found.referenceOhms], [model.s(120), model.gamma(120), [120, 120, 120]], 1e-8);
});

test("the excitation and the idle ports can be chosen", () => {
  for (const [ohms, idlePorts] of [
    [0, "short"],
    [20, { ohms: [20, 0] }],
    [50, "matched"],
  ]) {
    const flowing = model.admittance(ohms).map((row) => row.map((y) => scale(y, 3 * Math.SQRT1_2)));
    const options = { allPatterns: { excitation: { sourceVolts: 3 }, idlePorts } };
    assertClose(at(Antenna.load([touchstone(), ...ffds({ flowing })], options)).gamma, model.gamma(), 1e-8);
  }
  // With the others open only the driven dipole carries a current.
  const alone = model.matrix(3, (m, n) =>
    m === n ? scale(model.inverse([[model.add(model.Z[n][n], [50, 0])]])[0][0], 2 * Math.sqrt(50)) : [0, 0],
  );
  const open = { allPatterns: { idlePorts: "open" } };
  assertClose(at(Antenna.load([touchstone(), ...ffds({ flowing: alone })], open)).gamma, model.gamma(), 1e-8);
  assert.throws(() => Antenna.load(ffds(), open), { code: "missing-data", message: /S-parameters/ });
  assert.throws(() => Antenna.load([touchstone(), ffds()[0]], open), { code: "missing-data", message: /all ports/ });
});

test("bad options are refused by name", () => {
  for (const [options, message] of [
    [{ referenceOhm: 50 }, /referenceOhm/],
    [{ referenceOhms: -50 }, /referenceOhms/],
    [{ files: { "absent.ffs": { port: 1 } } }, /absent.ffs/],
    [{ files: { "array.s3p": { port: 1 } } }, /only option is `skip`/],
    [{ files: { "port1.ffs": { port: 0 } } }, /from 1 to/],
    [{ files: { "port1.ffs": { port: [1, 2] } } }, /one number for each port/],
    [{ allPatterns: { frequenciesHz: [1e9, 2e9] } }, /one value for each frequency/],
    [{ allPatterns: { excitation: { incidentWatts: 0 } } }, /must be positive/],
    [{ allPatterns: { positionM: [0, NaN, 0] } }, /not finite/],
  ]) {
    assert.throws(() => Antenna.load(set, options), { code: "bad-request", message });
  }
  for (const files of [undefined, [], [null], [{ name: "a.s1p", bytes: "text" }], [{ bytes: new Uint8Array(1) }]]) {
    assert.throws(() => Antenna.load(files), { code: "bad-request" });
  }
});

test("each usual mistake is named, and its fix gives the right antenna", () => {
  const withWatts = (factor) => perPort("ffs", (port) => model.ffs(pattern(port, { change: (z) => scale(z, factor) })));
  const shorted = model.admittance(0).map((row) => row.map((y) => scale(y, Math.SQRT1_2)));
  const placed = Object.fromEntries(
    PORTS.map((port) => [`port${port + 1}.ffs`, { positionM: POSITIONS[port].map((x) => -x) }]),
  );
  for (const [code, files, options, ohms = 50] of [
    ["port-order", renamed(["port2.ffs", "port3.ffs", "port1.ffs"])],
    ["peak-or-rms", withWatts(Math.SQRT2)],
    ["watts-or-volts", withWatts(0.1)],
    ["conjugated-phase", ffds({ change: model.conj })],
    ["reference-impedance", ffds({ flowing: model.currents(100) }), {}, 100],
    ["wrong-positions", sources, { files: placed }],
    ["idle-ports", ffds({ flowing: shorted })],
  ]) {
    const { warnings, fixes } = Antenna.load([touchstone(), ...files], options).summary();
    const fix = fixes.find((offered) => offered.code === code);
    assert.ok(fix && warnings.some((warning) => warning.code === code), `${code}: ${JSON.stringify(warnings)}`);
    const mended = Antenna.load([touchstone(), ...files], JSON.parse(JSON.stringify(fix.options)));
    assertClose(at(mended).gamma, model.gamma(ohms), 1e-8, code);
    assert.deepEqual(mended.summary().fixes, [], code);
  }
  const unexplained = Antenna.load([touchstone(), withWatts(3)[0], ...sources.slice(1)]);
  assert.deepEqual(warningCodes(unexplained), ["disagreement"]);
});

test("HFSS patterns of 1 V are recognised from S, and the user can insist on 1 W", () => {
  const files = [touchstone(), ...ffds({ change: (z) => scale(z, 0.1) })];
  const antenna = Antenna.load(files);
  assertClose(at(antenna).gamma, model.gamma(), 1e-8);
  const insisted = Antenna.load(files, antenna.summary().fixes[0].options);
  assertClose(at(insisted).gamma[0][0][0], model.gamma()[0][0][0] / 100, 1e-10);
});

const zip = (files, options) =>
  zipSync(Object.fromEntries(files.map(({ name, bytes }) => [`run/${name}`, bytes])), options);

test("a zip or a folder works like its files, whatever else lies in it", () => {
  const clutter = [
    textFile("README.md", "# Notes\nThe columns are theta, phi, gain, phase\nand so on.\nMore words.\n"),
    textFile("__MACOSX/._array.s3p", "\0\0"),
    { name: "plot.png", bytes: Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 73) },
  ];
  const all = [...set, ...clutter];
  for (const files of [all, [{ name: "a.zip", bytes: zip(all) }], [{ name: "a.ZIP", bytes: zip(all, { level: 0 }) }]]) {
    const antenna = Antenna.load(files);
    assert.deepEqual(at(antenna), at(Antenna.load(set)));
    assert.deepEqual(warningCodes(antenna), ["skipped-file", "skipped-file"]);
  }
  assert.throws(() => Antenna.load(clutter), { code: "unknown-format" });
  const damaged = zip(set, { level: 0 });
  assert.throws(() => Antenna.load([{ name: "a.zip", bytes: damaged.subarray(0, -30) }]), /damaged or cut short/);
  damaged[200] ^= 1;
  assert.throws(() => Antenna.load([{ name: "a.zip", bytes: damaged }]), {
    code: "bad-file",
    file: "a.zip/run/array.s3p",
  });
});

test("input past a limit, or a header that promises too much, is refused", () => {
  const lying = zip([set[0]]);
  const directory = Buffer.from(lying).lastIndexOf("PK\x01\x02");
  const sized = (bytes) => {
    const copy = Buffer.from(lying);
    copy.writeUInt32LE(bytes, directory + 24);
    return { name: "a.zip", bytes: copy };
  };
  const version2 = (ports, count) =>
    lines(
      "[Version] 2.0",
      "#",
      `[Number of Ports] ${ports}`,
      `[Number of Frequencies] ${count}`,
      "[Network Data]",
      "1 0 0",
    );
  for (const [file, code] of [
    [sized(4e9), "limit-exceeded"],
    [sized(5e8), "limit-exceeded"],
    [sized(10), "bad-file"],
    [textFile("a.s99999999999p", "#\n1 0 0\n"), "limit-exceeded"],
    [textFile("a.ts", version2(1, 4e9)), "limit-exceeded"],
    [textFile("a.ts", version2(256, 400000)), "limit-exceeded"],
    [textFile("a.ts", version2(1, 400000)), "bad-file"],
    [textFile("a.ffd", lines("0 180 70000", "0 360 70000", "1 0 0 0")), "limit-exceeded"],
    [textFile("a.ffd", lines("0 180 5000", "0 360 5000", "1 0 0 0")), "bad-file"],
    [textFile("a.ffs", textOf(sources[0]).replace("37 19", "5000 5000")), "bad-file"],
    [textFile("a.xml", `<ElementPatterns>${"<a>".repeat(100000)}`), "bad-file"],
  ]) {
    assert.throws(() => Antenna.load([file]), { code });
  }
});

test("128 ports, and 100,000 frequencies, are within the limits", () => {
  const wide = Antenna.load([textFile("a.s128p", `#\n1${" 0.001 10".repeat(128 * 128)}\n`)]);
  assert.equal(wide.summary().ports, 128);
  const rows = Array.from({ length: 100000 }, (_, index) => `${index + 1} 0.5 0`);
  assert.equal(Antenna.load([textFile("a.s1p", lines("# kHz", rows))]).summary().frequenciesHz.length, 100000);
});

test("a loader takes files one by one, and shows a table for a set that fails", () => {
  const loader = new Loader();
  for (const file of [...set, textFile("port4.ffs", "3.0\n")]) loader.add(file);
  assert.throws(() => loader.antenna(), { code: "bad-file", file: "port4.ffs" });
  const table = loader.table();
  assert.deepEqual(
    table.map((row) => row.ports),
    [[1, 2, 3], [1], [2], [3], []],
  );
  assert.match(table[4].skipped, /cut short/);
  const antenna = loader.antenna({ files: { "port4.ffs": { skip: true } } });
  loader.remove("port4.ffs");
  assert.throws(() => loader.add(textFile("b.zip", "PK")), { code: "bad-file" });
  assert.deepEqual(at(loader.antenna()), at(Antenna.load(set)));
  loader.free();
  assert.deepEqual(antenna.summary().files[1], {
    name: "port1.ffs",
    format: "CST farfield source",
    role: "patterns",
    ports: [1],
    frequenciesHz: [HERTZ],
    frequencyCount: 1,
    grid: { thetaCount: 19, phiCount: 36, thetaDeg: [0, 180], coverage: 1 },
    excitation: "1 W incident, from the file",
    idlePorts: "matched",
    positionM: [0, 0, 0],
  });
});

test("loading reports rising progress and can be stopped", () => {
  const heard = [];
  Antenna.load(set, {}, (fraction) => void heard.push(fraction));
  assert.deepEqual(
    heard,
    heard.toSorted((a, b) => a - b),
  );
  assert.ok(heard.length > set.length && heard.at(-1) === 1);
  assert.throws(() => Antenna.load(set, {}, (fraction) => fraction < 0.5), { code: "cancelled" });
});

const json = (fields) => textFile("a.json", JSON.stringify({ format: "clusterfeed-matrices", version: 1, ...fields }));

test("port matrices from a solver, as Γ and S or as g₀ and y", () => {
  const y = model.admittance(0);
  const g0 = model.product(model.adjoint(y), model.product(model.RADIATION, y));
  for (const [files, ohms] of [
    [[json({ points: [{ frequencyHz: HERTZ, gamma: model.gamma(), s: model.s() }] })], 50],
    [[json({ points: [{ frequencyHz: HERTZ, gamma: model.gamma() }] }), touchstone()], 50],
    [[json({ referenceOhms: 75, points: [{ frequencyHz: HERTZ, g0, y }] })], 75],
    [[json({ referenceOhms: [75, 75, 75], points: [{ frequencyHz: HERTZ, g0, y }] })], 75],
  ]) {
    const found = at(Antenna.load(files));
    assertClose([found.s, found.gamma], [model.s(ohms), model.gamma(ohms)], 1e-9);
    assert.equal(found.source, "patterns");
  }
  for (const [fields, message] of [
    [{ version: 2, other: 1 }, /version 2/],
    [{ points: [{ frequencyHz: 1, gamma: model.s() }] }, /not Hermitian/],
    [{ points: [{ frequencyHz: 1, s: model.s().slice(1) }] }, /needs 2 rows of 2/],
    [{ points: [{ frequencyHz: 1, S: model.s() }] }, /unknown field `S`/],
  ]) {
    assert.throws(() => Antenna.load([json(fields)]), { code: "bad-file", message });
  }
});

test("exports load as the same antenna", () => {
  const varying = lines(
    "! Port[1] = <a>",
    "# GHz S RI",
    "1 .1 .2 .3 0 .2 0 .1 0",
    "! Port Impedance 40 0 60 0",
    "2 0 0 .1 0 .1 0 .2 0",
    "! Port Impedance 45 0 65 0",
  );
  const sweep = textFile("a.s1p", lines("# GHz S RI", "0.9 0.1 0.2", "1.3 0.2 0.1"));
  const hemisphere = textFile(
    "a.ffd",
    model.ffd(pattern(0), { theta: model.steps(0, 90, 10), phi: model.steps(-40, 40, 10) }),
  );
  const sets = [
    set,
    sources,
    [set[0], set[2]],
    [sweep, set[1]],
    [hemisphere],
    [dataFile("optima/dipoles6.s6p")],
    [textFile("a.s2p", varying)],
  ];
  for (const antenna of [...sets.map((files) => Antenna.load(files)), Antenna.example("dipoles")]) {
    const copies = [[textFile("m.json", antenna.exportMatrices())], antenna.exportFiles({ name: "my 2 ports" })].map(
      (files) => Antenna.load(files),
    );
    const outline = (of) =>
      ["frequenciesHz", "source", "portNames", "usablePorts", "hasSParameters"].map((key) => of.summary()[key]);
    for (const copy of copies) assert.deepEqual(outline(copy), outline(antenna));
    for (const frequencyHz of antenna.summary().frequenciesHz) {
      const [original, exact, fromFiles] = [antenna, ...copies].map((of) => of.matrices({ frequencyHz }));
      assert.deepEqual(exact, original);
      assert.deepEqual([fromFiles.s, fromFiles.referenceOhms], [original.s, original.referenceOhms]);
      assertClose(fromFiles.gamma, original.gamma, 1e-9);
    }
    assert.equal(copies[0].exportMatrices(), antenna.exportMatrices());
  }
});
