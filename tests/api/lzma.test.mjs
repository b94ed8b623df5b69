// The page's unpacker, against another author's packer.
import { transformSync } from "esbuild";
import { compress } from "lzma1";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { dataFile, seededRandom } from "./support.mjs";

const source = readFileSync(new URL("../../www/engine/lzma.ts", import.meta.url), "utf8");
const { code } = transformSync(source, { loader: "ts" });
const { unpackLzma } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

test("text, noise, runs and machine code unpack to the byte", () => {
  const random = seededRandom(3);
  const inputs = [
    dataFile("optima/dipoles4.s4p").bytes,
    Buffer.from(Array.from({ length: 5000 }, () => 256 * random())),
    Buffer.alloc(3000, 7),
    Buffer.from([1]),
    readFileSync(new URL(import.meta.resolve("clusterfeed/clusterfeed_bg.wasm"))).subarray(0, 150_000),
  ];
  for (const input of inputs) assert.ok(input.equals(unpackLzma(compress(input, 7))));
});
