// Real exports, against values from scikit-rf and from an independent integration.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna } from "clusterfeed";
import { assertClose, ecc, jsonOf, needsSamples, sampleFile, sampleNames, warningCodes } from "./support.mjs";

const touchstone = (name, options) => Antenna.load([sampleFile(`touchstone/${name}`)], options);
const farField = (name) => sampleFile(`farfield/${name}`);
const folder = (name) => sampleNames(`farfield/${name}`).map(sampleFile);
const gammaOf = (antenna) => antenna.matrices({ frequencyHz: antenna.summary().frequenciesHz[0] }).gamma;

test("every Touchstone sample with a trusted value gives it", needsSamples, () => {
  const entries = jsonOf(sampleFile("touchstone/expected.json")).filter((entry) => entry.s || entry.s50);
  assert.ok(entries.length > 100);
  for (const { file, ports, frequencies, frequencyHz, s, s50 } of entries) {
    const antenna = touchstone(file, s50 ? { referenceOhms: 50 } : {});
    const summary = antenna.summary();
    assert.deepEqual([summary.ports, summary.frequenciesHz.length], [ports, frequencies], file);
    assertClose(antenna.matrices({ frequencyHz }).s, s50 ?? s, 1e-7, file);
  }
});

test("Touchstone samples that cannot be used are refused with the reason", needsSamples, () => {
  const reasons = {
    "a port impedance has no positive real part": /below cut-off/,
    "a row lacks values": /line \d+: this record has \d numbers/,
    "header only": /no data rows/,
  };
  for (const { file, refuse } of jsonOf(sampleFile("touchstone/expected.json")).filter((entry) => entry.refuse)) {
    assert.throws(() => touchstone(file), { code: "bad-file", message: reasons[refuse], file: `touchstone/${file}` });
  }
  assert.throws(() => touchstone("skrf/other/load_truemode_balbal.s4p"), /mixed-mode/);
  assert.throws(() => touchstone("vendor/picovna.s1p"), /S11 and S21 alone/);
});

test("Touchstone samples with only a note", needsSamples, () => {
  for (const name of ["nanovna/scikit_unordered.s2p", "nanovna/unordered.s1p"]) {
    const rows = String(sampleFile(`touchstone/${name}`).bytes).match(/^\s*\d\S*/gm);
    const antenna = touchstone(name);
    assert.equal(antenna.summary().frequenciesHz.length, new Set(rows.map(Number)).size);
    assert.ok(warningCodes(antenna).includes("unsorted"));
  }
  // Power waves: the load is Z = (Z₀* + Z₀ S) / (1 − S), with Z₀ = 30 − 10j.
  const [a, b] = [-0.35405022547854376, -0.25487435607686554];
  const over = ([p, q], [r, s]) => [(p * r + q * s) / (r * r + s * s), (q * r - p * s) / (r * r + s * s)];
  const z = over([30 + 30 * a + 10 * b, 10 + 30 * b - 10 * a], [1 - a, -b]);
  const found = touchstone("skrf/tests/hfss_oneport_powerwave.s1p", { referenceOhms: 50 });
  assertClose(found.matrices({ frequencyHz: 29.5e9 }).s[0][0], over([z[0] - 50, z[1]], [z[0] + 50, z[1]]), 1e-12);
  for (const name of ["skrf/ts/ex_16.ts", "spec21/Example17.ts"]) {
    assert.deepEqual(touchstone(name).matrices({ frequencyHz: 5e6 }).referenceOhms, [50, 75, 75, 50, 0.01, 0.01]);
  }
});

test("files that parse but would give a false ECC are warned of", needsSamples, () => {
  assert.ok(warningCodes(touchstone("vendor/VNA_radial_middle.s2p")).includes("one-path"));
  assert.ok(warningCodes(touchstone("antennas/LWASV_92_10.Nov.2022.21.25.s2p")).includes("active"));
  assert.ok(warningCodes(touchstone("skrf/other/BFU520_05V0_010mA_NF_SP.s2p")).includes("non-reciprocal"));
  assert.deepEqual(warningCodes(touchstone("antennas/loaded_array.s11p")), []);
});

test("every far-field set gives its expected value with no options, and no fix is offered", needsSamples, () => {
  for (const { name, files, frequencyHz, gamma, ecc12, tolerance } of jsonOf(farField("expected.json"))) {
    const antenna = Antenna.load(files.map(farField).toReversed());
    const found = antenna.matrices({ frequencyHz });
    assert.equal(found.source, "patterns");
    assertClose(gamma ? found.gamma : ecc(found.gamma), gamma ?? ecc12, tolerance, name);
    assert.deepEqual(antenna.summary().fixes, [], name);
  }
});

test("a folder with two Touchstone files uses the one that its companion names", needsSamples, () => {
  const antenna = Antenna.load(folder("matched/hfss_waveguide_2port"));
  assert.deepEqual(antenna.summary().portNames, ["P1_WG_A", "P2_WG_B"]);
  assert.deepEqual(warningCodes(antenna), ["skipped-file"]);
  assertClose(gammaOf(antenna)[0][0][0], 0.0303, 1e-4);
});

test("FEKO's excitation is recognised from S", needsSamples, () => {
  const antenna = Antenna.load(folder("matched/feko_cloverleaf_1port"));
  assertClose(gammaOf(antenna)[0][0][0], 0.8618, 1e-4);
  assert.match(antenna.summary().files[0].excitation, /1 V peak behind the reference/);
});

test("HFSS reports with one quantity in each file", needsSamples, () => {
  const files = folder("partial/hfss_csv_2port_no_s");
  const gamma = gammaOf(Antenna.load(files));
  assertClose([gamma[0][0][0], gamma[1][1][0], ecc(gamma)], [0.2438, 0.2417, 0.0494], 1e-4);
  assert.throws(() => Antenna.load(files.filter(({ name }) => name.includes("mag_"))), /without phase/);
});

test("two horns of forty: the positions, and the reference that the patterns really have", needsSamples, () => {
  const files = folder("partial/hfss_horns_2of40");
  const { usablePorts, fixes } = Antenna.load(files).summary();
  assert.deepEqual([usablePorts, fixes[0].code], [[1, 3], "reference-impedance"]);
  assertClose(fixes[0].options.patternReferenceOhms, 425.5, 1);
  const mended = Antenna.load(files, fixes[0].options);
  assert.deepEqual(mended.summary().fixes, []);
  assertClose(ecc(gammaOf(mended), 1, 3), 4.2e-5, 1e-5);
  for (const kept of [/\.ffd$/, /\.(ffd|s40p)$/]) {
    const unplaced = Antenna.load(files.filter(({ name }) => kept.test(name)));
    assert.ok(warningCodes(unplaced).includes("missing-positions"));
  }
});

test("the bow-tie set with deliberate mistakes", needsSamples, () => {
  const files = folder("matched/cst_bowtie_11port");
  const right = gammaOf(Antenna.load(files));
  const inTextOrder = [1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9];
  const misnamed = files.map(({ name, bytes }) => ({
    name: name.replace(/\[(\d+)\]/, (_, port) => `[${inTextOrder.indexOf(Number(port)) + 1}]`),
    bytes,
  }));
  for (const [code, set, options] of [
    ["port-order", misnamed, {}],
    ["conjugated-phase", files, { allPatterns: { conjugate: true } }],
    ["peak-or-rms", files, { allPatterns: { powerFactor: 2 } }],
    ["peak-or-rms", files, { allPatterns: { powerFactor: 0.5 } }],
  ]) {
    const [fix] = Antenna.load(set, options).summary().fixes;
    assert.equal(fix?.code, code);
    assertClose(gammaOf(Antenna.load(set, fix.options)), right, 1e-9, code);
  }
});

test("CST's exports of one antenna in different components and grids are the same field", needsSamples, () => {
  const asPort = (port, name) => ({ name: `[${port}].txt`, bytes: farField(`cst_txt/${name}.txt`).bytes });
  for (const name of [
    "FF_L3_lin_pos180",
    "FF_azel_lin_pos180",
    "FF_spherical_circ_pos180",
    "FF_spherical_lin_pos360",
    "test_sph_EpatLin",
  ]) {
    const gamma = gammaOf(Antenna.load([asPort(1, "FF_spherical_lin_pos180"), asPort(2, name)]));
    // Four digits in the files.
    assertClose(gamma.flat(), Array(4).fill(gamma[0][0]), 2e-4 * gamma[0][0][0], name);
  }
  for (const name of ["test_sph", "test_sph_ELin"]) {
    assertClose(ecc(gammaOf(Antenna.load([asPort(1, "FF_spherical_lin_pos180"), asPort(2, name)]))), 1, 1e-5, name);
  }
});

test("every other far-field sample loads by itself, or is refused with advice", needsSamples, () => {
  const refused = { "test.ffd": /single cut/, "calib2450.trx": /Export/, "NFSscan_th180ph360.txt": /Export/ };
  const folders = ["chamber", "cst_ffs", "cst_txt", "feko_ffe", "grasp_cut", "hfss_csv", "hfss_ffd", "nec2"];
  for (const file of folders.flatMap(folder)) {
    const reason = refused[file.name.split("/").at(-1)];
    if (reason) assert.throws(() => Antenna.load([file]), reason);
    else assert.ok(gammaOf(Antenna.load([file]))[0][0][0] > 0, file.name);
  }
  assert.deepEqual(warningCodes(Antenna.load(folder("partial/hfss_patch_4port_no_patterns"))), ["companion-unused"]);
});
