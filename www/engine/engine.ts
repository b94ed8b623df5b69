// Which worker does what.
import { whileAwaited } from "./latest.ts";
import { Pool, type RunOptions } from "./pool.ts";
import type { Cargo, Opened, Source, SourceFile, Summary } from "./protocol.ts";

/** Methods that read the patterns or the files' details. All others need only the port matrices. */
const NEEDS_WHOLE_ANTENNA = new Set([
  "summary",
  "matrices",
  "exportMatrices",
  "exportFiles",
  "check",
  "checkBand",
  "clusterPatterns",
]);

/** The one worker that holds the patterns, which can be a gigabyte. */
const home = new Pool(1);

/** Kept apart, so that the answer never waits for a study, nor a study for a proof. */
export const pools = {
  answer: new Pool(1),
  studies: new Pool(Math.min(Math.max(navigator.hardwareConcurrency - 1, 2), 6)),
  proofs: new Pool(1, { background: true }),
  curveProofs: new Pool(1, { background: true }),
};

export interface LoadedAntenna {
  source: Source;
  summary: Summary;
  whole: Cargo;
  light: Cargo;
  loadMs: number;
}

let loads = 0;
const filesKeys = new WeakMap<SourceFile[], string>();

function cargoOf(source: Source): Cargo {
  const key = String(++loads);
  if (source.kind !== "files") return { key, source };
  if (!filesKeys.has(source.files)) filesKeys.set(source.files, key);
  return { key, source, filesKey: filesKeys.get(source.files) };
}

export function warmUp(): void {
  for (const pool of [home, pools.answer]) pool.warmUp();
}

export async function load(source: Source, options: RunOptions): Promise<LoadedAntenna> {
  const whole = cargoOf(source);
  const started = performance.now();
  const { summary, light } = (await home.run({ kind: "open", antenna: whole }, options)) as Opened;
  return { source, summary, whole, light: { key: whole.key, source: light }, loadMs: performance.now() - started };
}

/** What can be told of a set of files that gives no antenna. */
export function importTable(source: Source): Promise<Summary["files"]> {
  return whileAwaited(() => home.run({ kind: "table", antenna: cargoOf(source) }) as Promise<Summary["files"]>);
}

/** Starting the other workers would hold up the first answer on a machine with few cores. */
const HEAD_START_MS = 300;
let headStart: Promise<unknown> | undefined;

export async function callMethod(
  pool: Pool,
  antenna: LoadedAntenna,
  call: { name: string; options: unknown },
  options: RunOptions,
): Promise<unknown> {
  if (NEEDS_WHOLE_ANTENNA.has(call.name)) {
    // Ending this worker costs a second load, so waiting up to that long is the better deal.
    return home.run({ kind: "method", antenna: antenna.whole, ...call }, { ...options, graceMs: antenna.loadMs });
  }
  if (pool !== pools.answer) await headStart;
  const result = pool.run({ kind: "method", antenna: antenna.light, ...call }, options);
  headStart ??= Promise.race([result.catch(() => {}), new Promise((resolve) => setTimeout(resolve, HEAD_START_MS))]);
  return result;
}

export function zip(files: SourceFile[]): Promise<Blob> {
  return pools.studies.run({ kind: "zip", files }) as Promise<Blob>;
}

export function unzip(blob: Blob): Promise<SourceFile[]> {
  return home.run({ kind: "unzip", blob }) as Promise<SourceFile[]>;
}
