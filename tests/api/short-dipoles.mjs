// An antenna whose every matrix has a closed form, and writers that save it as the tools do.
// It is three short, lossy dipoles. Phasors are RMS here, so |a|² is a wave's power.
import { textFile } from "./support.mjs";

export const add = ([a, b], [c, d]) => [a + c, b + d];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const scale = ([a, b], factor) => [a * factor, b * factor];
export const conj = ([a, b]) => [a, -b];
export const turn = (radians) => [Math.cos(radians), Math.sin(radians)];
const sum = (terms) => terms.reduce(add, [0, 0]);
const dot = (u, v) => u.reduce((total, x, axis) => total + x * v[axis], 0);
const range = (count) => Array.from({ length: count }, (_, index) => index);
export const matrix = (size, entry) => range(size).map((m) => range(size).map((n) => entry(m, n)));
export const product = (a, b) => matrix(a.length, (m, n) => sum(a[m].map((entry, k) => times(entry, b[k][n]))));
export const adjoint = (a) => matrix(a.length, (m, n) => conj(a[n][m]));
export const steps = (first, last, step) => range(Math.round((last - first) / step) + 1).map((i) => first + i * step);

export function inverse(a) {
  const rows = a.map((row, m) => [...row, ...row.map((_, n) => [Number(m === n), 0])]);
  for (const k of range(a.length)) {
    const reciprocal = scale(conj(rows[k][k]), Math.hypot(...rows[k][k]) ** -2);
    rows[k] = rows[k].map((entry) => times(entry, reciprocal));
    for (const m of range(a.length).filter((other) => other !== k)) {
      const factor = scale(rows[m][k], -1);
      rows[m] = rows[m].map((entry, n) => add(entry, times(factor, rows[k][n])));
    }
  }
  return rows.map((row) => row.slice(a.length));
}

export const HERTZ = 1e9;
const FREE_SPACE_OHMS = 376.730313;
const RADIATION_OHMS = 45;
const WAVENUMBER = (2 * Math.PI * HERTZ) / 299792458;
const RADIANS = Math.PI / 180;
export const POSITIONS = [
  [0, 0, 0],
  [0.07, 0.01, 0],
  [0.02, 0.13, 0.03],
];
const AXES = [
  [0, 0, 1],
  [0, 0.6, 0.8],
  [0.8, 0, 0.6],
];
export const PORTS = range(3);

function mutualOhms(m, n) {
  if (m === n) return RADIATION_OHMS;
  const apart = POSITIONS[m].map((x, axis) => WAVENUMBER * (x - POSITIONS[n][axis]));
  const x = Math.hypot(...apart);
  const [far, near] = [Math.sin(x) / x, Math.cos(x) / x ** 2 - Math.sin(x) / x ** 3];
  const along = (dot(AXES[m], apart) * dot(AXES[n], apart)) / x ** 2;
  return 1.5 * RADIATION_OHMS * (dot(AXES[m], AXES[n]) * (far + near) - along * (far + 3 * near));
}

export const RADIATION = matrix(3, (m, n) => [mutualOhms(m, n), 0]);
const REACTANCES = [
  [10, -18, 7],
  [-18, -45, 12],
  [7, 12, 70],
];
export const Z = matrix(3, (m, n) => [mutualOhms(m, n) + (m === n ? 2 : 0), REACTANCES[m][n]]);

/** Column n: the currents when 1 V drives port n and every port has this series resistance. */
export const admittance = (ohms) => inverse(matrix(3, (m, n) => add(Z[m][n], [m === n ? ohms : 0, 0])));
/** Column n: the currents of a 1 W wave into port n. */
export const currents = (ohms = 50) => admittance(ohms).map((row) => row.map((y) => scale(y, 2 * Math.sqrt(ohms))));
export const s = (ohms = 50) =>
  matrix(3, (m, n) => add([Number(m === n), 0], scale(admittance(ohms)[m][n], -2 * ohms)));
export const gamma = (ohms = 50) => product(adjoint(currents(ohms)), product(RADIATION, currents(ohms)));

export function unitVectors(thetaDeg, phiDeg) {
  const [[ct, st], [cp, sp]] = [turn(thetaDeg * RADIANS), turn(phiDeg * RADIANS)];
  return { r: [st * cp, st * sp, ct], theta: [ct * cp, ct * sp, -st], phi: [-sp, cp, 0] };
}

/** r·E in peak volts towards `r`, along each of `directions`, of one column of `flowing`. */
export function fieldAlong(port, r, directions, { flowing = currents(), origin = [0, 0, 0] } = {}) {
  const size = Math.sqrt((2 * FREE_SPACE_OHMS * 3 * RADIATION_OHMS) / (8 * Math.PI));
  const phase = (k) => turn(WAVENUMBER * (dot(r, POSITIONS[k]) - dot(r, origin)));
  const term = (k, direction) => scale(times(flowing[k][port], phase(k)), size * dot(AXES[k], direction));
  return directions.map((direction) => sum(PORTS.map((k) => term(k, direction))));
}

/** A function from θ and φ in degrees to [Eθ, Eφ]; by default for 1 W incident. */
export function pattern(port, { flowing = currents(), origin, change = (value) => value } = {}) {
  return (thetaDeg, phiDeg) => {
    const { r, theta, phi } = unitVectors(thetaDeg, phiDeg);
    return fieldAlong(port, r, [theta, phi], { flowing, origin }).map(change);
  };
}

/** The realized gain of a field of 1 W incident. */
export const gain = (volts) => (4 * Math.PI * Math.hypot(...volts) ** 2) / (2 * FREE_SPACE_OHMS);
export const degrees = ([re, im]) => Math.atan2(im, re) / RADIANS;
export const GRID = { theta: steps(0, 180, 10), phi: steps(0, 360, 10) };
export const directions = ({ theta, phi } = GRID) => phi.flatMap((p) => theta.map((t) => [t, p]));
export const lines = (...rows) => `${rows.flat().join("\n")}\n`;
const exponents = (values) => values.flat().map((value) => value.toExponential(10));

export function touchstone(ohms = 50) {
  const rows = s(ohms).map((row, m) => [m === 0 ? HERTZ / 1e6 : " ", ...exponents(row)].join(" "));
  return textFile("array.s3p", lines(`# MHz S RI R ${ohms}`, rows));
}

export function ffs(field, { grid = GRID, position = [0, 0, 0], axes = ["0 0 1", "1 0 0"], hertz = HERTZ } = {}) {
  const rows = directions(grid).map(([theta, phi]) => [phi, theta, ...exponents(field(theta, phi))].join(" "));
  const header = ["// CST Farfield Source File", "3.0", "Farfield", 1, position.join(" "), ...axes, -1, -1, 1, hertz];
  return lines(header, "// >> Total #phi samples", `${grid.phi.length} ${grid.theta.length}`, "// >> Phi, Theta", rows);
}

export function ffd(field, { theta, phi } = GRID) {
  const rows = theta.flatMap((t) => phi.map((p) => exponents(field(t, p)).join(" ")));
  const axis = (angles) => `${angles[0]} ${angles.at(-1)} ${angles.length}`;
  return lines(axis(theta), axis(phi), "Frequencies 1", `Frequency ${HERTZ}`, rows);
}

/** One block. Its last column is a gain that refers to `watts`. */
export function ffe(field, { watts = 1, type = "Directivity", keys = [], grid = GRID } = {}) {
  const total = (values) => 10 * Math.log10((gain(values[0]) + gain(values[1])) / watts);
  const rows = directions(grid).map(([t, p]) => exponents([t, p, ...field(t, p), total(field(t, p))]).join("  "));
  const names = ["Theta", "Phi", "Re(Etheta)", "Im(Etheta)", "Re(Ephi)", "Im(Ephi)", `${type}(Total)`];
  const counts = [`#No. of Theta Samples: ${grid.theta.length}`, `#No. of Phi Samples: ${grid.phi.length}`];
  return lines("##File Type: Far field", keys, `#Frequency: ${HERTZ}`, counts, `#"${names.join('""')}"`, rows);
}

export function table(field, points = directions()) {
  const rows = points.map(([theta, phi]) => [theta, phi, HERTZ, ...exponents(field(theta, phi))].join(","));
  return lines("theta,phi,frequency [Hz],re_Etheta,im_Etheta,re_Ephi,im_Ephi", rows);
}

/** A file for each port, from a function of the port. */
export const perPort = (extension, write) => PORTS.map((port) => textFile(`port${port + 1}.${extension}`, write(port)));
