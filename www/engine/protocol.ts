// What the page and its workers say to each other.
import type { Antenna, WireModel } from "clusterfeed";

export type ExampleName = Parameters<typeof Antenna.example>[0];
export type LoadOptions = NonNullable<Parameters<typeof Antenna.load>[1]>;
export type Summary = ReturnType<Antenna["summary"]>;

export interface SourceFile {
  name: string;
  blob: Blob;
}

/** All that is needed to make an antenna again. */
export type Source =
  | { kind: "example"; name: ExampleName }
  | { kind: "wires"; model: WireModel }
  | { kind: "files"; files: SourceFile[]; options: LoadOptions };

/** Every task brings its antenna, and a worker loads it unless it holds the one with that key. So a new worker can
 * take over at any time. */
export interface Cargo {
  key: string;
  source: Source;
  /** The same for sources that differ only in their options. With it, the worker keeps what it has read. */
  filesKey?: string;
}

export type Task =
  | { kind: "open"; antenna: Cargo }
  | { kind: "table"; antenna: Cargo }
  | { kind: "method"; antenna: Cargo; name: string; options: unknown }
  | { kind: "function"; name: string; options: unknown }
  | { kind: "zip"; files: SourceFile[] }
  | { kind: "unzip"; blob: Blob };

/** The result of "open". */
export interface Opened {
  summary: Summary;
  /** The same antenna in a form that is quick to load, which may lack its patterns. */
  light: Source;
}

export type Reply =
  | { kind: "progress"; fraction: number }
  | { kind: "done"; value: unknown }
  | { kind: "refused"; message: string }
  | { kind: "crashed"; message: string };
