// One antenna with a closed form, written in every format, component and grid.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna } from "clusterfeed";
import * as model from "./short-dipoles.mjs";
import { assertClose, dataFile, ecc, seededRandom, textFile, warningCodes } from "./support.mjs";

const { HERTZ, PORTS, POSITIONS, add, degrees, directions, gain, lines, pattern, perPort, scale, steps, times } = model;
const at = (antenna) => antenna.matrices({ frequencyHz: HERTZ });

/** Loads the files with S, and checks Γ and that no mistake is suspected. */
function assertRight(files, { tolerance = 1e-8, options, what } = {}) {
  const antenna = Antenna.load([model.touchstone(), ...files], options);
  assertClose(at(antenna).gamma, model.gamma(), tolerance, what);
  assert.deepEqual(antenna.summary().fixes, [], what);
  return antenna;
}

/** Port 1 as given and the others as .ffs, so that a mistake cannot cancel between the ports. */
const beside = (name, text) => [textFile(name, text), ...perPort("ffs", (port) => model.ffs(pattern(port))).slice(1)];
const ludwig3 = ([theta, phi], phiDeg) => {
  const [cos, sin] = model.turn((phiDeg * Math.PI) / 180);
  return [add(scale(theta, cos), scale(phi, -sin)), add(scale(theta, sin), scale(phi, cos))];
};
const leftRight = ([a, b]) => [-1, 1].map((sign) => scale(add(a, times([0, sign], b)), Math.SQRT1_2));

test("S alone, patterns alone, and both", () => {
  const patterns = perPort("ffs", (port) => model.ffs(pattern(port)));
  assert.deepEqual(warningCodes(assertRight(patterns)), []);
  const alone = at(Antenna.load(patterns));
  assert.equal(alone.s, undefined);
  assertClose(alone.gamma, model.gamma(), 1e-8);
  assert.equal(Antenna.load([model.touchstone()]).summary().source, "s-parameters");
});

test("any range and order of angles, and different grids between ports", () => {
  const grids = {
    "no seam": [steps(0, 180, 10), steps(-180, 170, 10), 1e-8],
    "twice over": [steps(-180, 180, 10), steps(-180, 180, 10), 1e-8],
    "θ round": [steps(0, 350, 10), steps(0, 180, 10), 1e-8],
    "half a turn of φ": [steps(-180, 170, 10), steps(-90, 90, 10), 1e-8],
    falling: [steps(180, 0, -10), steps(360, 0, -10), 1e-8],
    finer: [steps(0, 180, 4), steps(1, 355, 6), 2e-4],
    "between the poles": [steps(5, 175, 10), steps(0, 350, 10), 2e-4],
    "unequal halves": [steps(-177, 178, 5), steps(0, 175, 5), 2e-3],
    uneven: [
      [...steps(0, 60, 10), ...steps(63, 120, 3), ...steps(126, 180, 6)],
      [...steps(0, 88, 2), ...steps(90, 360, 9)],
      2e-3,
    ],
  };
  for (const [what, [theta, phi, tolerance]] of Object.entries(grids)) {
    assertRight(beside("port1.csv", model.table(pattern(0), directions({ theta, phi }))), { tolerance, what });
    assertRight(
      perPort("ffs", (port) => model.ffs(pattern(port), { grid: { theta, phi } })),
      { tolerance, what },
    );
  }
});

test("rows in any order, poles given once, and thinner rings near them", () => {
  const random = seededRandom(4);
  const shuffled = directions()
    .map((point) => [random(), point])
    .toSorted(([a], [b]) => a - b)
    .map(([, point]) => point);
  assertRight(beside("port1.csv", model.table(pattern(0), shuffled)));
  const ring = (theta) => (theta % 180 === 0 ? [40] : steps(0, 350, Math.abs(theta - 90) > 60 ? 17.5 : 10));
  const even = (theta) => ring(theta).map((phi, index, all) => (all.length === 1 ? phi : (360 * index) / all.length));
  const thinned = steps(0, 180, 10).flatMap((theta) => even(theta).map((phi) => [theta, phi]));
  assertRight(beside("port1.csv", model.table(pattern(0), thinned)), { tolerance: 1e-4 });
});

test("two hemispheres add up to the sphere, and each states its coverage", () => {
  const halves = [steps(0, 90, 5), steps(90, 180, 5)].map((theta) =>
    Antenna.load(perPort("ffd", (port) => model.ffd(pattern(port), { theta, phi: steps(0, 360, 10) }))),
  );
  const whole = model.matrix(3, (m, n) => add(at(halves[0]).gamma[m][n], at(halves[1]).gamma[m][n]));
  assertClose(whole, model.gamma(), 1e-4);
  assert.match(halves[0].summary().warnings.find(({ code }) => code === "partial-sphere").message, /50 %/);
  assertClose(halves[1].summary().files[0].grid.coverage, 0.5, 1e-6);
});

test("a cut, or magnitudes alone, are refused as unable to give an ECC", () => {
  const refuse = (name, text, message) =>
    assert.throws(() => Antenna.load([textFile(name, text)]), { code: "missing-data", message, file: name });
  refuse("a.ffd", model.ffd(pattern(0), { theta: steps(-180, 180, 5), phi: [0] }), /single cut/);
  refuse("a.ffd", model.ffd(pattern(0), { theta: [90], phi: steps(0, 360, 5) }), /single cut/);
  refuse("a.csv", model.table(pattern(0), directions({ theta: steps(0, 180, 5), phi: [0, 180] })), /single cut/);
  refuse("a.csv", lines("Phi [deg],Theta [deg],dB(GainTotal) []", "0,0,1", "0,5,2"), /without phase/);
  refuse("a.csv", lines("theta,phi,mag_Etheta,mag_Ephi", "0,0,1,1", "0,5,2,1"), /phase of the θ component/);
});

function cstAscii(quantity, unit, names, value, pair, angles = "Theta [deg.]  Phi   [deg.]", points = directions()) {
  const parts = names.map((name) => `Abs(${name.padEnd(5)})[${unit}]  Phase(${name.padEnd(5)})[deg.]`).join("  ");
  const rows = points.map(([a, b]) => [a, b, 0, ...pair(a, b).flatMap((z) => [value(z), degrees(z)]), 40].join("   "));
  return lines(`${angles}  Abs(${quantity})[${unit}]   ${parts}  Ax.Ratio[dB    ]`, "-".repeat(90), rows);
}

test("CST's ASCII export, in each quantity and each pair of components", () => {
  const field = pattern(0);
  const accepted = 1 - model.s().reduce((total, row) => total + Math.hypot(...row[0]) ** 2, 0);
  const volts = (z) => Math.hypot(...z) * Math.SQRT1_2;
  const decibels = (power) => Math.max(10 * Math.log10(power), -200);
  const spherical = [["Theta", "Phi"], field];
  for (const [quantity, unit, value, names, pair] of [
    ["V   ", "V  ", volts, ...spherical],
    ["E   ", "dBV/m", (z) => decibels(volts(z) ** 2), ...spherical],
    ["Grlz", "dB ", (z) => decibels(gain(z)), ...spherical],
    ["Grlz", "   ", gain, ...spherical],
    ["Gain", "dBi", (z) => decibels(gain(z) / accepted), ...spherical],
    ["Grlz", "   ", gain, ["Horiz", "Verti"], (theta, phi) => ludwig3(field(theta, phi), phi)],
    ["Grlz", "   ", gain, ["Left", "Right"], (theta, phi) => leftRight(field(theta, phi))],
    ["Grlz", "   ", gain, ["Left", "Right"], (theta, phi) => leftRight(ludwig3(field(theta, phi), phi))],
  ]) {
    const files = beside("farfield (f=1000) port1.txt", cstAscii(quantity, unit, names, value, pair));
    assertRight(files, { what: `${quantity} ${unit} ${names}` });
  }
});

test("CST's azimuth and elevation, and a source in turned axes", () => {
  const turned = (theta, phi) => {
    const local = model.unitVectors(theta, phi);
    const [r, ...along] = [local.r, local.theta, local.phi].map(([x, y, z]) => [y, z, x]);
    return model.fieldAlong(0, r, along);
  };
  const pair = (elevation, azimuth) => {
    const [theta, phi] = turned(90 - elevation, azimuth);
    return [phi, scale(theta, -1)];
  };
  const points = directions({ theta: steps(-90, 90, 5), phi: steps(0, 355, 5) });
  const text = cstAscii("Grlz", " ", ["Azimu", "Eleva"], gain, pair, "Elev. [deg.]  Azim. [deg.]", points);
  assertRight(beside("port1.txt", text), { tolerance: 2e-4 });
  assertRight(beside("port1.ffs", model.ffs(turned, { axes: ["0 1 0", "0 0 1"] })), { tolerance: 2e-4 });
});

test("a directivity takes its scale from S, and says that this assumes no loss", () => {
  const write = (port) =>
    cstAscii("Dir.", " ", ["Theta", "Phi"], (z) => gain(z) / model.gamma()[port][port][0], pattern(port));
  const antenna = Antenna.load([model.touchstone(), ...perPort("txt", write)]);
  const lossless = at(Antenna.load([model.touchstone()])).gamma;
  PORTS.forEach((port) => assertClose(at(antenna).gamma[port][port], lossless[port][port], 1e-9));
  assertClose(ecc(at(antenna).gamma), ecc(model.gamma()), 1e-9);
  assert.match(antenna.summary().warnings.find(({ code }) => code === "excitation-assumed").message, /no loss/);
});

test("GRASP cuts of each kind, with a second frequency", () => {
  const cuts = (port, icomp, conical) => {
    const pair = (theta, phi) => {
      const field = pattern(port)(theta, phi);
      return [field, leftRight(ludwig3(field, phi)).toReversed(), ludwig3(field, phi)][icomp - 1].flat().join(" ");
    };
    const [running, fixed] = conical
      ? [steps(0, 360, 10), steps(0, 180, 10)]
      : [steps(-180, 180, 10), steps(0, 170, 10)];
    const description = (angle) => [running[0], 10, running.length, angle, icomp, conical ? 2 : 1, 2].join(" ");
    const rows = (angle) => running.map((other) => (conical ? pair(angle, other) : pair(other, angle)));
    return lines(fixed.flatMap((angle) => ["Field data in cuts", description(angle), ...rows(angle)]));
  };
  const files = perPort("cut", (port) => cuts(port, port + 1, port === 0).repeat(2));
  const { gamma } = at(Antenna.load(files, { allPatterns: { frequenciesHz: [0.9e9, HERTZ] } }));
  const right = model.gamma();
  const correlation = model.matrix(3, (m, n) => scale(right[m][n], (right[m][m][0] * right[n][n][0]) ** -0.5));
  assertClose(gamma, correlation, 1e-8);
  assert.throws(() => Antenna.load([model.touchstone(), ...files]), { code: "missing-data", message: /its frequency/ });
});

test("HFSS element patterns with each kind of companion", () => {
  const names = ["left", "middle", "right"];
  const watts = 0.25;
  const field = (port) => pattern(port, { origin: POSITIONS[port], change: (z) => scale(z, Math.sqrt(watts)) });
  const patterns = PORTS.map((port) => textFile(`run/fields/e${2 - port}.ffd`, model.ffd(field(port))));
  const source = (port) => `<Source name='${names[port]}:1'><Filename>e${2 - port}.ffd </Filename>
    <PortLocation>9,9,9</PortLocation><ReferenceLocation>${POSITIONS[port]} </ReferenceLocation>
    <PowerInfo><Power Freq='1GHz'><IncidentPower>${watts} </IncidentPower></Power></PowerInfo></Source>`;
  const xml = `<?xml version="1.0"?><Metadata><ElementPatterns>${PORTS.map(source).join("")}</ElementPatterns></Metadata>`;
  const antenna = assertRight([...patterns, textFile("run/a.xml", xml)]);
  assert.deepEqual(antenna.summary().files.at(-1).positionM, POSITIONS[0]);
  const rows = PORTS.map((port) => `${names[port]} feed:1  e${2 - port} ${POSITIONS[port].join(" ")}`);
  const options = { allPatterns: { excitation: { incidentWatts: watts } } };
  assertRight([...patterns, textFile("eep.txt", lines("Source Name File Name X Y Z", rows))], { options });

  // The JSON lists the sources in another order than S, whose port names decide.
  const entry = (port) => ({
    file_name: `e${2 - port}.ffd`,
    location: POSITIONS[port].map(String),
    incident_power: { "1000000000.0": watts },
  });
  const json = JSON.stringify({
    element_pattern: Object.fromEntries(PORTS.map((port) => [`${names[port]}:1`, entry(port)])),
  });
  const named =
    lines(names.map((name, port) => `! Port[${port + 1}] = ${name}`)) +
    new TextDecoder().decode(model.touchstone().bytes);
  const byName = Antenna.load([textFile("a.s3p", named), textFile("a.json", json), ...patterns]);
  assertClose(at(byName).gamma, model.gamma(), 1e-8);
  assert.deepEqual(byName.summary().portNames, names);
});

test("positions far apart on a coarse grid, and origins that the files state", () => {
  const far = POSITIONS.map((position, port) => position.map((x, axis) => x + (axis === 0 ? 2.5 * port : 0)));
  const local = (grid) => perPort("ffd", (port) => model.ffd(pattern(port, { origin: POSITIONS[port] }), grid));
  const files = Object.fromEntries(PORTS.map((port) => [`port${port + 1}.ffd`, { positionM: far[port] }]));
  const fine = { theta: steps(0, 180, 1.5), phi: steps(0, 360, 1.5) };
  assertClose(at(Antenna.load(local(), { files })).gamma, at(Antenna.load(local(fine), { files })).gamma, 1e-4);
  assertRight(
    perPort("ffs", (port) => model.ffs(pattern(port, { origin: POSITIONS[port] }), { position: POSITIONS[port] })),
  );
});

test("FEKO's usual excitations are told apart by S", () => {
  const oneVolt = (ohms) => model.admittance(ohms).map((row) => row.map((y) => scale(y, Math.SQRT1_2)));
  for (const [flowing, excitation] of [
    [oneVolt(50), /behind the reference/],
    [oneVolt(0), /across the port/],
    [model.currents(), /1 W incident/],
  ]) {
    const antenna = assertRight(perPort("ffe", (port) => model.ffe(pattern(port, { flowing }))));
    assert.match(antenna.summary().files[1].excitation, excitation);
  }
  const block = (port, request, grid) =>
    model.ffe(pattern(port, { change: (z) => scale(z, 3) }), {
      watts: 9,
      type: "Realized Gain",
      keys: [`#Configuration Name: C${port}`, `#Request Name: ${request}`],
      grid,
    });
  const blocks = PORTS.map((port) => block(port, "Cut", { theta: steps(0, 180, 5), phi: [0] }) + block(port, "Sphere"));
  assertRight([textFile("all.ffe", blocks.join("\n"))]);
});

test("HFSS reports: a column for each trace, and a file for each quantity", () => {
  const field = pattern(0);
  const quantities = ["re(rETheta)", "im(rETheta)", "re(rEPhi)", "im(rEPhi)"];
  const headings = quantities.flatMap((name) =>
    model.GRID.phi.map((phi) => `"${name} [mV] - Freq='1GHz' Phi='${phi}deg'"`),
  );
  const row = (theta) => [
    theta,
    ...[0, 1, 2, 3].flatMap((k) => model.GRID.phi.map((phi) => 1e3 * field(theta, phi).flat()[k])),
  ];
  assertRight(
    beside(
      "port1.csv",
      lines(
        `"Theta [deg]",${headings}`,
        model.GRID.theta.map((theta) => row(theta).join()),
      ),
    ),
  );

  const parts = {
    "dB20(rETheta) []": ([z]) => 20 * Math.log10(Math.hypot(...z)),
    "ang_deg(rETheta) [deg]": ([z]) => degrees(z),
    "mag(rEPhi) [V]": ([, z]) => Math.hypot(...z),
    "ang_rad(rEPhi) [rad]": ([, z]) => Math.atan2(z[1], z[0]),
  };
  const files = Object.entries(parts).map(([heading, value], index) => {
    const points = index % 2 ? directions().toReversed() : directions();
    const rows = points.map(([theta, phi]) => [1, phi, theta, value(field(theta, phi))].join());
    return textFile(`Plot ${index + 1}.csv`, lines(`"Freq [GHz]","Phi [deg]","Theta [deg]","${heading}"`, rows));
  });
  assertClose(at(Antenna.load(files)).gamma, [[model.gamma()[0][0]]], 1e-8);
});

test("plain tables: all ports in one file, radians, MATLAB's angles, and an arbitrary scale", () => {
  const polar = (z) => [Math.hypot(...z), degrees(z)];
  const rows = PORTS.flatMap((port) =>
    directions().map(([theta, phi]) =>
      [port, "ok", 1000, phi, theta, ...pattern(port)(theta, phi).flatMap(polar)].join("\t"),
    ),
  );
  const headings = "Port\tNote\tf (MHz)\tPhi\tTheta\t|Eθ|\tEθ phase\t|Eφ|\tEφ phase";
  assertRight([textFile("chamber.tsv", lines("Measured in chamber 2", headings, rows))]);

  const inRadians = directions().map(([theta, phi]) =>
    [(theta * Math.PI) / 180, (phi * Math.PI) / 180, ...pattern(0)(theta, phi).flat()].join(" "),
  );
  const antenna = assertRight(beside("port1.dat", lines("% theta phi Eth_re Eth_im Eph_re Eph_im", inRadians)));
  assert.ok(warningCodes(antenna).includes("radians-assumed"));
  const matlab = directions().map(([theta, phi]) => [phi, 90 - theta, ...pattern(0)(theta, phi).flat()].join());
  assertRight(beside("port1.csv", lines("az,el,ReEth,ImEth,ReEph,ImEph", matlab)));

  const tiny = perPort("csv", (port) => model.table(pattern(port, { change: (z) => scale(z, 1e-11) })));
  assert.match(Antenna.load([model.touchstone(), ...tiny]).summary().files[1].excitation, /Lossless/);
});

test("NEC: shorted and loaded idle ports give one antenna, which radiates what it accepts", () => {
  const [shorted, loaded] = ["shorted", "loaded"].map((name) => Antenna.load([dataFile(`nec/${name}.out`)]));
  const [first, second] = [shorted, loaded].map((antenna) => antenna.matrices({ frequencyHz: 750e6 }));
  assertClose([second.s, second.gamma], [first.s, first.gamma], 5e-4);
  const [s] = shorted.exportFiles();
  assertClose(first.gamma, Antenna.load([s]).matrices({ frequencyHz: 750e6 }).gamma, 5e-3);
  const withS = Antenna.load([s, dataFile("nec/loaded.out")]);
  assertClose(withS.matrices({ frequencyHz: 750e6 }).gamma, first.gamma, 5e-4);
  const swapped = Antenna.load([s, dataFile("nec/loaded.out")], { allPatterns: { port: [2, 1] } });
  assert.deepEqual(
    [withS, swapped].map((antenna) => warningCodes(antenna).includes("nec-currents")),
    [false, true],
  );
});
