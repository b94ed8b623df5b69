import assert from "node:assert/strict";
import { assertClose, dataFile } from "../api/support.mjs";
import { browserTest } from "./support.mjs";

const cardioids = {
  example: "dipoles",
  view: "patterns",
  frequency: 750e6,
  ecc: 1,
  mutual: [{ pair: [1, 2], beta: -0.045, gamma: 0 }],
};

/** [integral, power in the answer] of each pattern. */
async function powers(app) {
  const rows = await app.page.locator("[data-view] table:has-text('Integral') tbody tr").allInnerTexts();
  return rows.map((row) => row.trim().split(/\s+/).slice(-2).map(Number));
}

browserTest("the cuts show the paper's opposite lobes, and follow their angles", async (app) => {
  await app.open(cardioids);
  await app.screenshot("patterns-cuts");
  const horizon = (await app.chartTable()).columns.filter(({ title }) => /θ = 90/.test(title) && /Cluster/.test(title));
  const [first, second] = horizon.map(({ values }) => values.filter((value) => value !== null));
  assertClose([first[0], first[180]], [second[180], second[0]], 0.01);
  assert.ok(Math.abs(first[0] - first[180]) > 10);
  const before = await app.picture();
  await app.set("Cut at θ", "37");
  assert.notEqual(await app.picture(), before);
  await app.checkAccessibility();
  await app.open(cardioids, { width: 380, dark: true });
  await app.screenshot("patterns-phone");
});

browserTest("the sphere integrates to the answer's powers in both bases, and a click opens its cuts", async (app) => {
  for (const basis of ["waves", "voltages"]) {
    await app.open({ example: "handset", view: "sphere", basis, ratios: [1, 3], "sphere.cluster": 2 });
    const found = await powers(app);
    assert.equal(found.length, 3);
    for (const [integral, power] of found) assertClose(integral, power, 2e-4);
    assertClose(found[1][0] / found[0][0], 3, 0.005);
    assertClose(100 * found[2][0], Number(/([\d.]+) % efficiency/.exec(await app.answer())[1]), 0.06);
  }
  await app.screenshot("patterns-sphere");
  await app.clickChart(0.5, 0.3);
  const theta = Number(await app.page.getByLabel("Cut at θ", { exact: true }).inputValue());
  assert.ok(theta > 10 && theta < 80, String(theta));
  await app.screenshot("patterns-handset");
});

browserTest("with S alone the view says which files it needs", async (app) => {
  await app.open({ view: "patterns" });
  await app.upload([dataFile("optima/dipoles4.s4p")]);
  assert.match(await app.text('[data-view="patterns"]'), /one far-field file for each port.*\.ffs/);
});
