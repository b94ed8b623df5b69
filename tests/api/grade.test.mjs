import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(new URL("../../examples/grade.mjs", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "clusterfeed-"));
after(() => rmSync(folder, { recursive: true }));

// Uncoupled ports: 1 and 3 are matched, 2 and 4 radiate 64 %.
writeFileSync(
  join(folder, "a.s4p"),
  "# GHz S MA\n1 0 0 0 0 0 0 0 0\n0 0 .6 0 0 0 0 0\n0 0 0 0 0 0 0 0\n0 0 0 0 0 0 .6 0\n",
);

function score(amplitudes) {
  writeFileSync(join(folder, "weights.json"), JSON.stringify(amplitudes.map((amplitude) => [amplitude, 0])));
  const printed = execFileSync(process.execPath, [script, "a.s4p", "1e9", "0.1", "weights.json"], { cwd: folder });
  return Number(printed.toString().match(/Score: (\d+)/)[1]);
}

test("the grading example scores a feed against the optimum", () => {
  assert.equal(score([1, 0, 1, 0]), 100);
  assert.equal(score([0, 1, 0, 1]), 64);
  assert.equal(score([2, 0, 1, 0]), 0);
});
