// What the API tests share: the built package, files, and the samples that lie beside the checkout.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import init from "clusterfeed";

await init();

const root = fileURLToPath(new URL("../..", import.meta.url));
export const dataFolder = join(root, "tests", "data");
/** Real exports. They are other people's, so they are not part of the project. */
export const samplesFolder = join(root, "..", "shared", "samples");
/** Options for a test that reads them: `test("…", needsSamples, () => …)`. */
export const needsSamples = { skip: !existsSync(samplesFolder) && "the sample files (../shared/samples) are absent" };

const fileIn = (folder, name) => ({ name, bytes: readFileSync(join(folder, name)) });

/** A file of tests/data, as `Antenna.load` takes it. */
export const dataFile = (name) => fileIn(dataFolder, name);
export const sampleFile = (name) => fileIn(samplesFolder, name);
export const textFile = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
export const textOf = (file) => new TextDecoder().decode(file.bytes);
export const jsonOf = (file) => JSON.parse(textOf(file));

/** The names of all files below a folder of the samples. */
export function sampleNames(folder) {
  const below = (path) =>
    readdirSync(path, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? below(join(path, entry.name)) : [join(path, entry.name)],
    );
  return below(join(samplesFolder, folder)).map((path) => relative(samplesFolder, path).replaceAll("\\", "/"));
}

/** The largest difference between numbers, or lists of them of any depth. */
export function distance(actual, expected) {
  if (typeof expected === "number") return Math.abs(actual - expected);
  assert.equal(actual.length, expected.length);
  return expected.reduce((worst, item, index) => Math.max(worst, distance(actual[index], item)), 0);
}

export function assertClose(actual, expected, tolerance, what = "the value") {
  const found = distance(actual, expected);
  assert.ok(found <= tolerance, `${what} is off by ${found}, more than ${tolerance}`);
}

/** The ECC of two ports, counted from 1. */
export function ecc(gamma, m = 1, n = 2) {
  return Math.hypot(...gamma[m - 1][n - 1]) ** 2 / (gamma[m - 1][m - 1][0] * gamma[n - 1][n - 1][0]);
}

export const warningCodes = (antenna) => antenna.summary().warnings.map((warning) => warning.code);

/** A seeded source of numbers in [0, 1). */
export function seededRandom(seed) {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let warmUp = 0; warmUp < 3; warmUp++) next();
  return next;
}
