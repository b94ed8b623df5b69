// npm run test:install. Each check compiles the last commit from nothing, which takes minutes.
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { projectRoot } from "../../scripts/lib/shell.mjs";
import { Consumer, reference } from "./consumer.mjs";

const repository = pathToFileURL(projectRoot).href.replace(/\/$/, "");

test("the package installs from a git URL", async (context) => {
  await new Consumer(context).installAndUse(`git+${repository}`);
});

test("the crate works as a git dependency", (context) => {
  const consumer = new Consumer(context);
  consumer.write(
    "Cargo.toml",
    `[package]
    name = "consumer"
    edition = "2024"
    [[bin]]
    name = "consumer"
    path = "main.rs"
    [dependencies]
    clusterfeed = { git = "${repository}" }`,
  );
  const { file, request } = reference;
  consumer.write(
    "main.rs",
    `use clusterfeed::{Antenna, Basis, EccLimit, LoadOptions, PowerRatios, Request};
    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let antenna = Antenna::load([("${file}", std::fs::read("${file}")?)], &LoadOptions::default())?;
        let mut request = Request::new(${request.frequencyHz}.0, vec![vec![1, 2], vec![3, 4]]);
        request.basis = Basis::Voltages;
        request.power_ratios = PowerRatios::Given([${request.powerRatios}].map(f64::from).to_vec());
        request.max_ecc = Some(EccLimit::All(${request.maxEcc}));
        println!("{}", antenna.solve(&request)?.feed.ok_or("no feed")?.efficiency);
        Ok(())
    }`,
  );
  consumer.assertOptimum(consumer.run("cargo", "run", "--quiet"));
});
