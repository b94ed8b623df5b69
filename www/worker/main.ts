// A worker: the first message is the wasm module, and each later one a task.
import init, * as clusterfeed from "clusterfeed";
import type { Cargo, Opened, Reply, Task } from "../engine/protocol.ts";
import { unzip, zip } from "./archive.ts";
import { loadSource, tableOf, withoutPatterns } from "./load.ts";

const PROGRESS_INTERVAL_MS = 50;

type Calls = Record<string, (options: unknown, onProgress: clusterfeed.OnProgress) => unknown>;

let ready: Promise<void> | undefined;
let held: { key: string; antenna: clusterfeed.Antenna } | undefined;
let lastProgress = 0;

function send(reply: Reply): void {
  postMessage(reply);
}

function onProgress(fraction: number): void {
  if (performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
  lastProgress = performance.now();
  send({ kind: "progress", fraction });
}

async function hold(cargo: Cargo, onLoad: (fraction: number) => void): Promise<clusterfeed.Antenna> {
  if (held?.key !== cargo.key) {
    const antenna = await loadSource(cargo, onLoad);
    held?.antenna.free();
    held = { key: cargo.key, antenna };
  }
  return held.antenna;
}

async function perform(task: Task): Promise<unknown> {
  switch (task.kind) {
    case "open": {
      const antenna = await hold(task.antenna, onProgress);
      const summary = antenna.summary();
      // An example opens sooner than its matrices could be written and read.
      const isHeavy = summary.source === "patterns" && task.antenna.source.kind !== "example";
      return { summary, light: isHeavy ? withoutPatterns(antenna) : task.antenna.source } satisfies Opened;
    }
    case "table":
      return tableOf(task.antenna);
    case "method":
      return ((await hold(task.antenna, () => {})) as unknown as Calls)[task.name]!(task.options, onProgress);
    case "function":
      return (clusterfeed as unknown as Calls)[task.name]!(task.options, onProgress);
    case "zip":
      return zip(task.files);
    case "unzip":
      return unzip(task.blob);
  }
}

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | Task>) => {
  if (!ready) return void (ready = init(data as WebAssembly.Module));
  try {
    await ready;
    send({ kind: "done", value: await perform(data as Task) });
  } catch (error) {
    // After a trap the module's memory cannot be trusted.
    const kind = error instanceof WebAssembly.RuntimeError || error instanceof RangeError ? "crashed" : "refused";
    send({ kind, message: error instanceof Error ? error.message : String(error) });
  }
});
