import { test } from "node:test";
import { projectRoot } from "../../scripts/lib/shell.mjs";
import { Consumer } from "./consumer.mjs";

test("the packed package works in Node with its types, and in the homework page", async (context) => {
  const consumer = new Consumer(context);
  // The package has just been built.
  const archive = consumer.run("npm", "pack", "--silent", "--ignore-scripts", projectRoot).trim().split("\n").at(-1);
  await consumer.installAndUse(`./${archive}`);
});
