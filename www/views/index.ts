import { plugin as check } from "./check/index.ts";
import { plugin as files } from "./import/index.ts";
import { plugin as main } from "./main/index.ts";
import { plugin as patterns } from "./patterns/index.ts";
import type { Plugin } from "./plugin.ts";
import { plugin as wire } from "./wire/index.ts";

export const plugins: Plugin[] = [
  // One to a line.
  main,
  patterns,
  check,
  wire,
  files,
];
