// The ways in which files get into the page.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Antenna } from "clusterfeed";
import "../api/support.mjs";
import { browserTest, scratchFolder } from "./support.mjs";

const FILES = Antenna.fromWires({
  frequenciesHz: [3e8],
  wires: [0, 0.1, 0.35].map((x) => ({ lengthM: 0.47, radiusM: 0.002, positionM: [x, 0, 0], direction: [0, 0, 1] })),
}).exportFiles();
const isPattern = ({ name }) => name.endsWith(".ffs");
const WHOLE = /3 more files 3 ports at 300 MHz, with patterns/;

function exportFolder(context) {
  const folder = scratchFolder(context);
  mkdirSync(join(folder, "Farfield"));
  for (const file of FILES) writeFileSync(join(folder, isPattern(file) ? "Farfield" : "", file.name), file.bytes);
  return folder;
}

browserTest("a folder with a subfolder can be picked, or dropped anywhere", async (app, context) => {
  const folder = exportFolder(context);
  await app.open();
  await app.page.locator("input[webkitdirectory]").setInputFiles(folder);
  await app.settled();
  assert.match(await app.text(".summary"), WHOLE);

  await app.click("Handset");
  const input = await app.page.context().newCDPSession(app.page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await input.send("Input.dispatchDragEvent", {
      type,
      x: 800,
      y: 500,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  }
  await app.settled();
  assert.match(await app.text(".summary"), WHOLE);
});

browserTest("S-parameters and patterns that come in two drops can be combined", async (app) => {
  await app.open();
  await app.upload(FILES.filter((file) => !isPattern(file)));
  assert.match(await app.text(".summary"), /S-parameters only/);
  await app.upload(FILES.filter(isPattern));
  await app.click("Combine with antenna.s3p");
  assert.match(await app.text(".summary"), WHOLE);
  assert.equal(await app.page.getByText(/^Combine/).count(), 0);
});
