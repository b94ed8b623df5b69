import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Antenna, Plot, tradeOffChart } from "clusterfeed";
import { assertClose, dataFile } from "./support.mjs";

const chartOf = (...marks) => ({ title: "Test", panels: [{ x: { label: "x" }, y: { label: "y" }, marks }] });
const refused = (message) => ({ code: "bad-request", message });

test("a trade-off becomes a table and an SVG file without a browser", () => {
  const antenna = Antenna.load([dataFile("optima/dipoles4.s4p")]);
  const request = {
    frequencyHz: 735e6,
    clusters: [
      [1, 2],
      [3, 4],
    ],
  };
  const plot = new Plot(
    tradeOffChart(antenna.pareto({ ...request, points: 3 }), antenna.randomFeeds({ ...request, count: 7 })),
  );
  const column = (start) => plot.table().columns.find(({ title }) => title.startsWith(start)).values;
  // From tests/data/optima/cases.json, at the limits 0 and 0.25.
  assertClose(column("Best feed").slice(0, 2), [63.3578909, 97.5069212], 1e-3);
  assertClose(column("Not yet ruled out, high")[0], 72.93264, 0.01);
  assert.equal(column("Random feeds").length, 7);
  assert.match(plot.svg(), /^<svg width="640"[^]*Total efficiency \(%\)/);
});

test("NaN is a gap, and a bad chart or size is refused", () => {
  const plot = new Plot(chartOf({ type: "line", x: [1, 2], y: [NaN, 3] }));
  assert.equal(plot.csv(), '"x","y"\r\n1,\r\n2,3\r\n');
  assert.throws(() => new Plot(), refused(/must be an object/));
  assert.throws(() => new Plot(chartOf({ type: "line", x: [], y: [], colour: 1 })), refused(/colour/));
  assert.throws(() => tradeOffChart({}), refused(/points/));
  assert.throws(() => plot.svg({ width: 5 }), refused(/160 to 4000/));
});

test("the plots and the style sheet give a cluster the same colour", () => {
  const css = readFileSync(new URL("../../www/style/base.css", import.meta.url), "utf8");
  const colors = Array.from(css.matchAll(/--c(\d): (#\w+)/g));
  assert.equal(colors.length, 16);
  colors.forEach(([, index, color], place) => {
    const plot = new Plot(chartOf({ type: "line", x: [0, 1], y: [0, 1], color: Number(index) }));
    assert.ok(plot.svg({ dark: place >= 8 }).includes(color.toUpperCase()), color);
  });
});
