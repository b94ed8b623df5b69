// npm run build [-- --quick] [--package-only]
import { ensureNodeModules } from "./lib/system.mjs";

ensureNodeModules();
// These import npm packages, so they can only be loaded now.
const { buildPackage } = await import("./lib/package.mjs");
buildPackage(process.argv.includes("--quick"));
