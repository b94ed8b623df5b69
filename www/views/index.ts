import { plugin as main } from "./main/index.ts";
import type { Plugin } from "./plugin.ts";

export const plugins: Plugin[] = [
  // One to a line.
  main,
];
