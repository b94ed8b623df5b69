// Files as people save them, files that are damaged, and the corners of Touchstone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Antenna } from "clusterfeed";
import * as model from "./short-dipoles.mjs";
import { assertClose, dataFile, seededRandom, textFile, textOf, warningCodes } from "./support.mjs";

const { lines, pattern } = model;
const first = (antenna) => antenna.matrices({ frequencyHz: antenna.summary().frequenciesHz[0] });
const load = (name, text, options) => Antenna.load([textFile(name, text)], options);
const grid = { theta: model.steps(0, 180, 20), phi: model.steps(0, 360, 20) };
const cut = (phi) => [
  "Field data",
  `0 20 10 ${phi} 1 1 2`,
  ...grid.theta.map((theta) => pattern(1)(theta, phi).flat().join(" ")),
];
const clean = {
  "a.s3p": textOf(model.touchstone()),
  "a.ffs": model.ffs(pattern(1), { grid }),
  "a.ffd": model.ffd(pattern(1), grid),
  "a.ffe": model.ffe(pattern(1), { grid }),
  "a.cut": lines(grid.phi.flatMap(cut)),
  "a.csv": model.table(pattern(1), model.directions(grid)).replaceAll(",", "\t"),
  "a.out": textOf(dataFile("nec/shorted.out")),
};

const isRow = /^[ \d.e+\-\t]+$/gm;
const ways = {
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16 big-endian without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "a title in Latin-1": (text) => Buffer.from(`Mesuré à 23 °C\n\n${text}`, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "Ctrl-Z": (text) => `${text}\x1a`,
  "upper case": (text) => text.toUpperCase(),
  "lower case": (text) => text.toLowerCase(),
  tabs: (text) => text.replace(isRow, (row) => row.replace(/ +/g, "\t")),
  "empty rows": (text) => text.replaceAll("\n", "\n;;;\n \n"),
  "semicolons and decimal commas": (text) =>
    text.replace(isRow, (row) => row.trim().replace(/\s+/g, ";").replaceAll(".", ",")),
  "Fortran exponents": (text) => text.replace(/(?<=\d)e(?=[+-]\d)/gi, "D"),
  "typographic minus signs": (text) => text.replace(isRow, (row) => row.replaceAll("-", "−")),
};

for (const [name, text] of Object.entries(clean)) {
  test(`${name}, however it is saved`, () => {
    const right = first(load(name, text));
    for (const [way, save] of Object.entries(ways)) {
      const saved = Buffer.from(save(text));
      assert.deepEqual(first(Antenna.load([{ name: name.toUpperCase(), bytes: saved }])), right, way);
    }
    assert.deepEqual(first(load("renamed.txt", text)), right, "under another extension");
  });

  test(`${name}, cut short or damaged`, () => {
    const random = seededRandom(text.length);
    const right = first(load(name, text));
    for (let trial = 0; trial < 60; trial++) {
      const kept = text.slice(0, Math.floor(random() * text.length));
      let antenna;
      try {
        antenna = load(name, kept);
      } catch (error) {
        assert.equal(error.file, name, error.message);
        continue;
      }
      // Only GRASP and tables state no count. They can end after a whole cut, and then say what is covered.
      if (/cut|csv/.test(name) && warningCodes(antenna).includes("partial-sphere")) continue;
      assertClose(first(antenna).gamma, right.gamma, 1e-3, `the result of ${kept.length} bytes`);
    }
    const rows = text.split("\n");
    const line = name === "a.s3p" ? 3 : name === "a.out" ? 150 : 21;
    for (const word of ["NaN", "1e999", "1.2.3"]) {
      const damaged = rows.with(line - 1, rows[line - 1].replace(/\S+\s*$/, word)).join("\n");
      assert.throws(() => load(name, damaged), { code: "bad-file", file: name, line, message: new RegExp(word) });
    }
    const failedFormula = rows.with(line - 1, rows[line - 1].replace(/\S+/, "#DIV/0!")).join("\n");
    assert.throws(() => load(name, failedFormula), { code: "bad-file", line, message: /#DIV\/0!" is not a number/ });
  });
}

test("a failed formula in the place of a frequency does not shorten the sweep", () => {
  assert.throws(() => load("a.s1p", "# RI\n1 0.1 0\n#N/A 0.2 0\n3 0.3 0\n"), { code: "bad-file", line: 3 });
});

test("text in front of JSON is named as the cause", () => {
  const json = load("a.s3p", clean["a.s3p"]).exportMatrices();
  assert.throws(() => load("a.json", `// From the solver\n${json}`), { code: "bad-file", message: /must start with/ });
});

test("a last number that is cut short is noticed", () => {
  const rows = [1, 2, 3, 4].map((index) => `${index} 1.250000e-01 2.500000e-02`).join("\n");
  assert.equal(load("a.s1p", `# RI\n${rows}`).summary().frequenciesHz.length, 4);
  for (const lost of [1, 4, 7]) assert.throws(() => load("a.s1p", `# RI\n${rows.slice(0, -lost)}`), /cut short/);
});

const version2 = (ports, options, keywords, ...data) =>
  lines(
    "[Version] 2.1",
    options,
    `[Number of Ports] ${ports}`,
    "[Number of Frequencies] 1",
    keywords,
    "[Network Data]",
    data,
    "[End]",
  );
const flat = (rows) => rows.flat(2).join(" ");

test("Z, Y and triangles give the same S", () => {
  const { Z } = model;
  const normalised = (rows, factor) =>
    rows
      .flat(2)
      .map((value) => value * factor)
      .join(" ");
  for (const [name, text] of [
    ["a.s3p", lines("# Z RI R 20", `1 ${normalised(Z, 1 / 20)}`)],
    ["a.y3p", lines("# Y RI R 20", `1 ${normalised(model.admittance(0), 20)}`)],
    ["a.ts", version2(3, "# Y RI", "[Reference] 10 20\n! port 3\n30", `1 ${flat(model.admittance(0))}`)],
    ["a.ts", version2(3, "# Z RI", "[Matrix Format] Lower", "1", flat(Z.map((row, m) => row.slice(0, m + 1))))],
    ["a.ts", version2(3, "# Z RI", "[Matrix Format] Upper", `1 ${flat(Z.map((row, m) => row.slice(m)))}`)],
  ]) {
    assertClose(first(load(name, text, { referenceOhms: 50 })).s, model.s(), 1e-12, text);
  }
});

test("mixed-mode data is converted to single-ended ports", () => {
  // The waves of the modes are (a₃ ∓ a₁) / √2.
  const half = Math.SQRT1_2;
  const modes = [
    [-half, 0, half],
    [0, 1, 0],
    [half, 0, half],
  ].map((row) => row.map((value) => [value, 0]));
  const mixed = model.product(modes, model.product(model.s(), model.adjoint(modes)));
  const text = (order) => version2(3, "# S RI R 50", `[Mixed-Mode Order] ${order}`, `1 ${flat(mixed)}`);
  assertClose(first(load("a.ts", text("D3,1 S2 C3,1"))).s, model.s(), 1e-12);
  for (const order of ["D3,1 S2 S1", "D3,1 S2", "D4,1 S2 C4,1"])
    assert.throws(() => load("a.ts", text(order)), /Mixed-Mode/);
});

test("a missing value, a wrong port count and a lost impedance comment name their line", () => {
  const row = "0.1 0 0.2 0 0.2 0 0.1 0";
  for (const [name, rows, line, message] of [
    ["a.s2p", [`1 ${row}`, `2 ${row.slice(4)}`, `3 ${row}`], 3, /has 8 numbers/],
    ["a.s3p", [`1 ${row}`, `2 ${row}`, `3 ${row}`], 2, /name the file .s2p/],
    ["a.s2p", [`1 ${row}`, "! Port Impedance 50 0 50 0", `2 ${row}`], 4, /Port Impedance/],
    ["a.s2p", [`2 ${row}`, "1 0.5 0.3 40 0.2", "2 0.5 0.3"], 4, /noise/],
    ["a.s1p", ["1 0.5 -inf"], 2, /-inf/],
  ]) {
    assert.throws(() => load(name, lines("# DB", rows)), { code: "bad-file", line, message });
  }
});

test("frequencies below cut-off are left out, and active data is found between the ports", () => {
  const guide = load("a.s1p", lines("# RI", "1 0 0", "! Port Impedance 0 30", "2 0.5 0", "! Port Impedance 400 0"));
  assert.deepEqual([guide.summary().frequenciesHz, warningCodes(guide)], [[2e9], ["below-cut-off"]]);
  // No port alone gets its power back, but the odd feed gets 1.21 times it.
  const active = load("a.s2p", lines("# RI", "1 0.55 0 -0.55 0 -0.55 0 0.55 0")).summary().warnings;
  assert.match(active[0].message, /1\.2100 times/);
});
