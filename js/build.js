// Builds dist/, which has the compiled module, the script that calls it, and the English model.
// It needs Rust with the target wasm32-unknown-unknown.

import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";

process.chdir(import.meta.dirname);

/** @param {string[]} args */
const cargo = (...args) => execFileSync("cargo", args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** @type {{ target_directory: string, packages: { name: string, version: string }[] }} */
const workspace = JSON.parse(cargo("metadata", "--no-deps", "--format-version=1"));
const target = "wasm32-unknown-unknown";

cargo("build", "--locked", "--lib", "--release", `--target=${target}`);
rmSync("dist", { recursive: true, force: true });
cargo("run", "--locked", "--features=bindgen", `${workspace.target_directory}/${target}/release/motjuste_js.wasm`, "dist");
renameSync("dist/motjuste_bg.wasm", "dist/motjuste.wasm");
rmSync("dist/motjuste_bg.wasm.d.ts");

copyFileSync("../models/en/starter.model", "dist/english.model");
writeFileSync("dist/english-bytes.js", `export default ${statSync("dist/english.model").size};\n`);
// The notices of the model's sources go with it.
copyFileSync("../models/en/README.md", "dist/english.md");
copyFileSync("../models/en/sources.tsv", "dist/sources.tsv");
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) copyFileSync(`../${name}`, name);
copyFileSync("../docs/javascript.md", "README.md");

// The package's version follows that of Cargo.toml.
const version = workspace.packages.find(({ name }) => name === "motjuste")?.version;
for (const name of ["package.json", "package-lock.json"]) {
  const text = readFileSync(name, "utf8");
  writeFileSync(name, text.replace(/(?<="name": "motjuste",\s+"version": ")[^"]*/g, `${version}`));
}
