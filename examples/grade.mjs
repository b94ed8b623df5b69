// Grades a student's feed for a four-port antenna: ports 1, 2 and 3, 4 at equal power, with an ECC limit.
//   node grade.mjs antenna.s4p 735e6 0.1 weights.json
// weights.json holds one incident wave [re, im] per port, to any scale.
import init, { Antenna } from "clusterfeed";
import { readFileSync } from "node:fs";

const [antennaFile, frequencyHz, maxEcc, weightsFile] = process.argv.slice(2);
if (!antennaFile || !weightsFile) {
  console.error("Usage: node grade.mjs <Touchstone file> <frequency in Hz> <ECC limit> <weights.json>");
  process.exit(2);
}

await init();
const antenna = Antenna.load([{ name: antennaFile, bytes: readFileSync(antennaFile) }]);
const task = {
  frequencyHz: Number(frequencyHz),
  clusters: [
    [1, 2],
    [3, 4],
  ],
  maxEcc: Number(maxEcc),
};
const best = antenna.solve({ ...task, prove: true });
if (best.efficiency === undefined) throw new Error(`The task has no answer. ${best.explanation}`);
const feed = antenna.evaluate({ ...task, weights: JSON.parse(readFileSync(weightsFile, "utf8")) });

// Students round their weights, so the limits have some room.
const ratioDb = 10 * Math.log10(feed.powerRatios[1] ?? 0);
const meetsTask = feed.worstEcc <= task.maxEcc + 0.005 && Math.abs(ratioDb) <= 0.1;
console.log(`Efficiency ${feed.efficiency.toFixed(4)}; the best is ${best.efficiency.toFixed(4)} (${best.status})`);
console.log(`ECC ${feed.worstEcc.toFixed(4)}, power ratio ${ratioDb.toFixed(2)} dB`);
console.log(`Score: ${meetsTask ? Math.min(100, Math.round((100 * feed.efficiency) / best.efficiency)) : 0}`);
