// How often the default search misses. It runs natively, because the API has no setting for the number of starts.
import { output } from "../../scripts/lib/shell.mjs";

/** @returns {Promise<import("../run.mjs").Row[]>} */
export default async function measure() {
  const test = ["test", "--lib", "miss_rate_against_200_starts", "--", "--ignored", "--nocapture"];
  const note = output("cargo", test)?.match(/missed .*/)?.[0];
  if (!note) throw new Error(`Failed: cargo ${test.join(" ")}`);
  return [{ work: "Default search against the best of 200 starts, random networks of 4 to 12 ports", note }];
}
