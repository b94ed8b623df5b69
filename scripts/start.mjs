// npm start [-- --quick]: builds, and serves the page to this machine only. PORT chooses the port.
import { join } from "node:path";
import { serve } from "./lib/server.mjs";
import { fail, projectRoot, run, say } from "./lib/shell.mjs";

const USUAL_PORT = 8080;

run(process.execPath, ["scripts/build.mjs", ...process.argv.slice(2)]);

const folder = join(projectRoot, "dist");
const { PORT } = process.env;
const { url } = PORT
  ? await serve(folder, { port: Number(PORT) }).catch((error) => fail(`Cannot serve on port ${PORT}: ${error.message}`))
  : await serve(folder, { port: USUAL_PORT }).catch(() => serve(folder));
say(`Open ${url} in a browser. Ctrl+C stops the server.`);
