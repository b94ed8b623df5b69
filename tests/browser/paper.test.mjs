import assert from "node:assert/strict";
import { assertClose, dataFile, jsonOf } from "../api/support.mjs";
import { browserTest } from "./support.mjs";

const cases = jsonOf(dataFile("optima/cases.json"));

/** SciPy's optimum in per cent. It is for S alone, from which the example's patterns differ by up to 0.1 points. */
function dipolesReference(ratio, maxEcc) {
  const isWanted = ({ file, request }) =>
    file === "dipoles4.s4p" &&
    request.basis === "voltages" &&
    request.powerRatios[1] === ratio &&
    request.maxEcc === maxEcc;
  return 100 * cases.find(isWanted).efficiency;
}
const EXAMPLE_POINTS = 0.2;

/** The columns whose titles match, in order. */
async function columns(app, ...patterns) {
  const table = await app.chartTable();
  return patterns.map((pattern) => {
    const found = table.columns.find(({ title }) => pattern.test(title));
    assert.ok(found, `no column ${pattern} among ${table.columns.map(({ title }) => title)}`);
    return found.values;
  });
}

async function openPreset(app, title) {
  await app.page.getByText("From the paper").click();
  await app.click(title);
}

const shownEfficiency = async (app) => parseFloat(await app.text(".sentence"));

browserTest("the β–γ map reaches the known optimum inside an ellipse, and a click picks a point", async (app) => {
  await app.open();
  await openPreset(app, "Dipoles: β–γ map at 735 MHz, ratio 10");
  const [betas, gammas, efficiencies] = await columns(app, /^β/, /^γ/, /^Total efficiency/);
  assert.equal(betas.length, 101 * 101);
  // Appendix D, at ratio 10
  const ecc = (i) => ((121 / 40) * (betas[i] ** 2 + gammas[i] ** 2)) / (1 - betas[i]) ** 2;
  const shortfall = dipolesReference(10, 0.25) - Math.max(...efficiencies.filter((_, i) => ecc(i) <= 0.25));
  assert.ok(shortfall > -EXAMPLE_POINTS && shortfall < 2 * EXAMPLE_POINTS, `short by ${shortfall}`);
  assert.ok(efficiencies.every((value, i) => (value === null ? ecc(i) > 0.99 : ecc(i) <= 1)));
  await app.screenshot("map");

  await app.clickChart(0.4, 0.3);
  const [{ beta, gamma }] = JSON.parse(new URLSearchParams(new URL(app.page.url()).hash).get("mutual"));
  assert.ok(beta < 0 && gamma > 0);
  const distances = betas.map((_, i) => Math.hypot(betas[i] - beta, gammas[i] - gamma));
  assertClose(await shownEfficiency(app), efficiencies[distances.indexOf(Math.min(...distances))], 0.06);
});

browserTest("the power parts keep the pinned β and the swept γ", async (app) => {
  await app.open();
  await openPreset(app, "Dipoles: power parts at 721 MHz, β = −0.1");
  const [gammas, total, ...parts] = await columns(app, /^γ/, /^Radiated/, /^Cluster 1/, /^Cluster 2/, /^Real/, /^Imag/);
  assert.deepEqual([gammas[0], gammas.at(-1)], [-0.5, 0.5]);
  gammas.forEach((gamma, i) =>
    assertClose(
      parts.map((part) => part[i] / total[i]),
      [0.55, 0.55, -0.1, gamma],
      1e-6,
    ),
  );
  await app.screenshot("power");

  await app.set("Frequency", "735 MHz");
  await app.set("Vary", "β");
  await app.set("Hold γ at", "0");
  const [betas, radiated] = await columns(app, /^β/, /^Radiated/);
  assertClose(100 * radiated[betas.indexOf(0)], dipolesReference(1, 0), EXAMPLE_POINTS);
});

browserTest("the ratio plot passes through the known optima, and a click picks a ratio", async (app) => {
  await app.open({ view: "ratio", ecc: 0.25 });
  const [ratios, limited, free] = await columns(app, /^Power of/, /^With.*efficiency/, /^No ECC.*efficiency/);
  for (const ratio of [1, 10]) {
    const at = ratios.indexOf(ratio);
    assertClose([limited[at], free[at]], [dipolesReference(ratio, 0.25), dipolesReference(ratio, 1)], EXAMPLE_POINTS);
  }
  await app.screenshot("ratio");
  await app.clickChart(0.85, 0.3);
  assert.ok(Number(await app.page.getByLabel("Power ratio", { exact: true }).inputValue()) > 5);
});

browserTest("the frozen band ends where the curves leave the tolerance", async (app) => {
  await app.open();
  await openPreset(app, "Handset: weights frozen at 867 MHz");
  await app.screenshot("frozen");
  await app.set("Power ratio may stray by", "10");
  await app.set("Efficiency may fall by", "2");
  const [megahertz, tuned, frozen] = await columns(app, /^Frequency/, /^Tuned.*efficiency/, /^Frozen.*efficiency/);
  const edges = (await app.text("[data-result=bandwidth]")).match(/from (\d+) MHz to (\d+) MHz/).slice(1);
  const [from, to] = edges.map((edge) => megahertz.indexOf(Number(edge)));
  const holds = tuned.slice(from - 1, to + 2).map((value, i) => value - frozen[from - 1 + i] <= 2);
  assert.deepEqual(holds, [false, ...Array(to - from + 1).fill(true), false]);
  assertClose(frozen[megahertz.indexOf(867)], await shownEfficiency(app), 0.05);
});

browserTest("the tuned weights are waves of 1 W at every frequency", async (app) => {
  await app.open({ example: "handset", view: "tuning", basis: "waves" });
  const magnitudes = await columns(
    app,
    ...[1, 2, 3, 4].map((port) => new RegExp(`^Port ${port}: Peak magnitude \\(√W`)),
  );
  assert.equal(magnitudes[0].length, 42);
  magnitudes[0].forEach((_, i) => assertClose(Math.hypot(...magnitudes.map((port) => port[i])) ** 2 / 2, 1, 1e-9));
  await app.screenshot("tuning");
  await app.set("Ports of", "Cluster 2");
  assert.ok((await app.chartTable()).columns.slice(1).every(({ title }) => /^Port [34]/.test(title)));
});

browserTest("any pair of three clusters has a map, and one cluster has none", async (app) => {
  await app.open({ view: "map", ecc: 0.1 });
  await app.upload([{ ...dataFile("optima/dipoles6.s6p"), name: "dipoles6.s6p" }]);
  await app.set("Number of clusters", "3 clusters");
  await app.view("map");
  await app.set("Between clusters", "2 and 3");
  const [efficiencies] = await columns(app, /^Total efficiency/);
  const shortfall = (await shownEfficiency(app)) - Math.max(...efficiencies);
  assert.ok(shortfall > -0.06 && shortfall < 0.5, `short by ${shortfall}`);
  await app.screenshot("map-three-clusters");

  await app.set("Number of clusters", "1 cluster");
  assert.match(await app.text("[data-view=map]"), /needs at least two clusters/);
});

browserTest("every entry of the paper's menu opens a plot of a solved request", async (app) => {
  await app.open();
  const titles = await app.page.locator("details:has-text('From the paper') button").allTextContents();
  assert.ok(titles.length >= 9);
  for (const title of titles) {
    await openPreset(app, title);
    assert.ok((await shownEfficiency(app)) > 40, title);
    assert.ok(await app.page.locator(".chart canvas").first().isVisible(), title);
  }
});
