// A project outside the checkout that has installed clusterfeed, and what must work in it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { serve } from "../../scripts/lib/server.mjs";
import { projectRoot } from "../../scripts/lib/shell.mjs";
import { ensureChromium } from "../../scripts/lib/system.mjs";

const optima = join(projectRoot, "tests", "data", "optima");
export const reference = JSON.parse(readFileSync(join(optima, "cases.json"), "utf8")).find(
  ({ file, request }) => file === "dipoles4.s4p" && request.basis === "voltages" && request.maxEcc === 0.25,
);

export class Consumer {
  folder = mkdtempSync(join(tmpdir(), "clusterfeed-"));

  constructor(context) {
    context.after(() => rmSync(this.folder, { recursive: true }));
    copyFileSync(join(optima, reference.file), join(this.folder, reference.file));
  }

  write(name, text) {
    writeFileSync(join(this.folder, name), text);
  }

  run(command, ...args) {
    return execFileSync(command, args, { cwd: this.folder, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
  }

  assertOptimum(printed) {
    assert.ok(Math.abs(Number(printed) - reference.efficiency) < 1e-5, `${printed} against ${reference.efficiency}`);
  }

  async installAndUse(source) {
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
    this.run("npm", "install", "--no-audit", "--no-fund", source);
    this.solveInTypedNode();
    await this.useInPlainPage();
  }

  solveInTypedNode() {
    this.write(
      "solve.ts",
      `import init, { Antenna } from "clusterfeed";
      import { readFileSync } from "node:fs";
      await init();
      const antenna = Antenna.load([{ name: "${reference.file}", bytes: readFileSync("${reference.file}") }]);
      const solution = antenna.solve(${JSON.stringify(reference.request)});
      if (solution.status === "optimal" || solution.status === "feasible") console.log(solution.efficiency.toFixed(9));
      // @ts-expect-error: there is no such basis
      export const wrong = () => antenna.solve({ frequencyHz: 1, clusters: [[1]], basis: "currents" });`,
    );
    const typeRoots = [join(projectRoot, "node_modules", "@types")];
    const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"], typeRoots };
    this.write("tsconfig.json", JSON.stringify({ compilerOptions, files: ["solve.ts"] }));
    this.run(join(projectRoot, "node_modules", ".bin", "tsc"));
    this.assertOptimum(this.run(process.execPath, "solve.js"));
  }

  async useInPlainPage() {
    copyFileSync(join(projectRoot, "examples", "homework.html"), join(this.folder, "index.html"));
    const [host, browser] = await Promise.all([
      serve(this.folder),
      chromium.launch({ executablePath: ensureChromium() }),
    ]);
    try {
      const page = await browser.newPage();
      await page.goto(host.url);
      await page.getByText("0.1: ").waitFor();
      await page.getByLabel("ECC limit", { exact: true }).fill("0.25");
      // The example's patterns and the reference's S are of one nec2c model.
      assert.ok(
        Math.abs(parseFloat((await page.locator("output").innerText()).slice(6)) / 100 - reference.efficiency) < 2e-3,
      );
      const colours = await page.locator("canvas").evaluate((canvas) => {
        return new Set(
          new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer),
        ).size;
      });
      assert.ok(colours > 10, "the plot is drawn");

      const efficiency = await page.evaluate(async ({ file, request }) => {
        const { Antenna } = await import("./node_modules/clusterfeed/pkg/clusterfeed.js");
        const bytes = new Uint8Array(await (await fetch(file)).arrayBuffer());
        return Antenna.load([{ name: file, bytes }]).solve(request).efficiency;
      }, reference);
      this.assertOptimum(efficiency);
    } finally {
      await browser.close();
      host.close();
    }
  }
}
