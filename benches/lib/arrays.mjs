// Test antennas of any size.
import { Antenna } from "clusterfeed";

export const arrayFrequencyHz = 1e9;

/** Z of two resonant short dipoles of 50 Ω side by side, x radians apart. @param {number} x @returns {number[]} */
function impedance(x) {
  if (x === 0) return [50, 0];
  const [near, far] = [1 / x ** 2, 1 / x - 1 / x ** 3];
  return [75 * (far * Math.sin(x) + near * Math.cos(x)), 75 * (far * Math.cos(x) - near * Math.sin(x))];
}

/** Parallel short dipoles in a row, 0.3 wavelengths apart, which couples them strongly.
 * @param {number} ports @returns {Antenna} */
export function dipoleRow(ports) {
  const indices = [...Array(ports).keys()];
  const rows = indices.map((m) => indices.flatMap((n) => impedance(0.6 * Math.PI * Math.abs(m - n))));
  // Touchstone 1 gives Z over the reference.
  const text = `# Hz Z RI R 50\n${arrayFrequencyHz} ${rows.map((row) => row.map((ohms) => ohms / 50).join(" ")).join("\n")}\n`;
  return Antenna.load([{ name: `row.s${ports}p`, bytes: new TextEncoder().encode(text) }]);
}

/** Equal runs of neighbouring ports. @param {number} ports @param {number} count @returns {number[][]} */
export function runs(ports, count) {
  const size = ports / count;
  return Array.from({ length: count }, (_, m) => Array.from({ length: size }, (_, i) => m * size + i + 1));
}
