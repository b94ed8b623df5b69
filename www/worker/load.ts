// From a source to an antenna.
import { Antenna } from "clusterfeed";
import type { Source } from "../engine/protocol.ts";

export async function loadSource(source: Source, onProgress: (fraction: number) => void): Promise<Antenna> {
  if (source.kind === "example") return Antenna.example(source.name);
  if (source.kind === "wires") return Antenna.fromWires(source.model, onProgress);
  const files = [];
  for (const { name, blob } of source.files) {
    files.push({ name, bytes: new Uint8Array(await blob.arrayBuffer()) });
    onProgress(files.length / (source.files.length + 1));
  }
  return Antenna.load(files, source.options);
}

/** The port matrices alone, which are all that the optimiser reads. */
export function withoutPatterns(antenna: Antenna): Source {
  const blob = new Blob([antenna.exportMatrices() as BlobPart]);
  return { kind: "files", files: [{ name: "matrices.json", blob }], options: {} };
}
