// The moment bound beside its CVXPY prototype, and every certificate through the NumPy check of docs/proof.md.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import init, { Antenna } from "clusterfeed";

const optima = (name) => readFileSync(new URL(`../../tests/data/optima/${name}`, import.meta.url));
export const loadReference = (name) => Antenna.load([{ name, bytes: optima(name) }]);
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const isSettled = ({ status }) => status === "optimal" || status === "infeasible";

export function timed(work) {
  const start = performance.now();
  return { value: work(), ms: performance.now() - start };
}

export function runScript(name, jobs) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-B", script], { input: JSON.stringify(jobs) }));
}

function run({ file, request, ...known }) {
  const antenna = loadReference(file);
  const { value: solution, ms } = timed(() => antenna.solve({ ...request, prove: true }));
  assert.ok(known.efficiency == null || solution.upperBound >= known.efficiency - 1e-8, "a bound lies below a known feed");
  const { s } = antenna.matrices({ frequencyHz: request.frequencyHz });
  return { ...known, antenna, request, s, solution, ms, ports: request.clusters.flat().length };
}

/** What the reference cases leave out: idle ports, the other objective, a limit for each pair, and pinned α. */
function unusualRequests() {
  const three = { frequencyHz: 750e6, clusters: [[5, 2], [3], [6, 1]], basis: "voltages" };
  const two = { frequencyHz: 735e6, clusters: [[1, 2], [3, 4]], basis: "voltages" };
  return [
    { file: "dipoles6.s6p", request: { ...three, maxEcc: [[1, 0, 0.3], [0, 1, 0.1], [0.3, 0.1, 1]] } },
    { file: "dipoles6.s6p", request: { ...three, objective: "independent", maxEcc: 0.05, powerRatios: [1, 2, 3] } },
    { file: "dipoles4.s4p", request: { ...two, alphas: [0.4, 0.7], mutual: [{ pair: [2, 1], gamma: 0.2 }] } },
    { file: "dipoles4.s4p", request: { ...two, powerRatios: null } },
  ];
}

function groupRow(work, runs) {
  const proved = runs.filter(({ solution }) => solution.proof?.outcome === "closed");
  const tooLarge = runs.filter(({ solution }) => solution.proof?.outcome === "too-large").length;
  const times = (proved.length > 0 ? proved : runs).map(({ ms }) => ms);
  const settled = runs.filter(({ solution }) => isSettled(solution)).length;
  const note = `${settled} of ${runs.length} settled, ${proved.length} by the moment bound; ${tooLarge} too large; slowest ${Math.max(...times).toFixed(0)} ms`;
  return { work: `${work} (median where it is needed)`, ms: median(times), note };
}

export default async function proof() {
  await init();
  const cases = JSON.parse(optima("cases.json"));
  // Lets the engine compile the hot loops.
  cases.slice(0, 24).forEach(run);
  const runs = cases.map(run);
  const [main, others] = [true, false].map((has) => runs.filter(({ momentBound }) => (typeof momentBound === "number") === has));

  const toCheck = [...runs.filter(({ ports, solution }) => ports <= 6 || solution.proof?.outcome === "closed"), ...unusualRequests().map(run)];
  for (const one of toCheck) {
    const { value, ms } = timed(() => one.antenna.certify(one.request));
    Object.assign(one, { certificate: value.certificate, certifyMs: ms });
  }
  const baseline = runScript("proof.py", {
    timed: main.map(({ s, request }) => ({ s, request })),
    checked: toCheck.map(({ s, certificate }) => ({ s, certificate })),
  });
  const differences = toCheck.map(({ certificate }, index) => Math.abs(certificate.upperBound - baseline.checked[index]) / Math.max(1, -certificate.upperBound));
  assert.ok(Math.max(...differences) < 1e-7, `NumPy gets another bound from a certificate: ${differences}`);
  for (const [index, { certificate, efficiency }] of main.entries()) {
    const { bound } = baseline.timed[index];
    assert.ok(certificate.upperBound < bound + 1e-4 && bound > efficiency - 1e-5, "the prototype reaches another bound");
  }

  const baselineMs = median(baseline.timed.map(({ ms }) => ms));
  const optimal = main.filter(({ solution }) => solution.status === "optimal").length;
  const closedByPrototype = main.filter(({ efficiency }, index) => baseline.timed[index].bound <= efficiency + 1e-4).length;
  const wide = (size) => {
    const ports = Array.from({ length: size }, (_, index) => index + 1);
    const request = { frequencyHz: 750e6, clusters: [ports.slice(0, size >> 1), ports.slice(size >> 1)], maxEcc: 0.001 };
    const { value, ms } = timed(() => loadReference("dipoles16.s16p").certify(request));
    const gap = value.certificate.upperBound - value.solution.efficiency;
    return { work: `Moment bound, two clusters on ${size} ports`, ms, note: `gap ${gap.toExponential(0)}` };
  };
  return [
    {
      work: "Solve and prove, 48 cases of up to four ports (median)",
      ms: median(main.map(({ ms }) => ms)),
      baselineMs,
      note: `${optimal} optimal, against ${closedByPrototype} in CVXPY; slowest ${Math.max(...main.map(({ ms }) => ms)).toFixed(0)} ms`,
    },
    {
      work: "The same with a certificate, so never by the dual bound (median)",
      ms: median(main.map(({ certifyMs }) => certifyMs)),
      baselineMs,
      note: `NumPy confirms ${toCheck.length} certificates to ${Math.max(...differences).toExponential(0)}`,
    },
    groupRow("Proof, other cases of up to four ports", others.filter(({ ports }) => ports <= 4)),
    ...[6, 8, 16].map((size) => groupRow(`Proof, cases of ${size} ports`, others.filter(({ ports }) => ports === size))),
    ...[9, 10, 11].map(wide),
  ];
}
