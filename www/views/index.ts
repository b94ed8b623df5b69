import { plugin as check } from "./check/index.ts";
import { plugin as files } from "./import/index.ts";
import { plugin as main } from "./main/index.ts";
import { plugin as paper } from "./paper/index.ts";
import { plugin as patterns } from "./patterns/index.ts";
import type { Plugin } from "./plugin.ts";
import { plugin as practical } from "./practical/index.ts";
import { plugin as wire } from "./wire/index.ts";

/** In the order of their tabs. */
export const plugins: Plugin[] = [main, paper, patterns, check, practical, wire, files];
