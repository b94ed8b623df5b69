// The optimiser's baseline: what a user would script with SciPy.
import { baseline } from "./python.mjs";

/** @typedef {{ antenna: import("clusterfeed").Antenna, request: import("clusterfeed").Request, efficiency?: number | null }} Job */

const agreement = 1e-5;

/** Solves each job again with SLSQP, and throws if that beats the job's `efficiency`.
 * @param {Job[]} jobs @param {{ starts?: number, repeats?: number }} [effort]
 * @returns {{ meanMs: number, note: string }} */
export function slsqp(jobs, { starts = 20, repeats = 1 } = {}) {
  const input = jobs.map(({ antenna, request }) => {
    return { s: antenna.matrices({ frequencyHz: request.frequencyHz }).s, request, starts, repeats };
  });
  /** @type {{ efficiency: number | null, ms: number }[]} */
  const results = baseline("slsqp", input);
  const leads = results.map(({ efficiency }, i) => (jobs[i]?.efficiency ?? 0) - (efficiency ?? 0));
  const lost = leads.findIndex((lead) => lead < -agreement);
  if (lost >= 0) throw new Error(`SLSQP is better by ${-(leads[lost] ?? 0)}: ${JSON.stringify(jobs[lost]?.request)}`);
  const won = leads.filter((lead) => lead > agreement).length;
  return {
    meanMs: results.reduce((sum, { ms }) => sum + ms, 0) / jobs.length,
    note: won === 0 ? "same values" : `the baseline falls short on ${won} of ${jobs.length}`,
  };
}
