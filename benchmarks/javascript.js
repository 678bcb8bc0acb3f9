// Measures the npm package beside the native command on one core, and beside harper.js.
//
//   npm install --prefix js --no-save harper.js
//   node benchmarks/javascript.js DATA [COMMAND]
//
// Build the package and the command first. DATA is the folder that README.md describes, and zstd
// must be on the PATH. It runs on Linux. Speeds are in processor time, of all of a process's threads.

import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const top = join(import.meta.dirname, "..");
const [data, command = join(top, "target/release/motjuste")] = process.argv.slice(2);
if (!data) throw new Error("usage: node benchmarks/javascript.js DATA [COMMAND]");
const ROUNDS = 5;

/** @param {string} text */
const count = (text) => text.split(/\s+/).length;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const paragraphs = execFileSync("zstd", ["-dc", join(data, "en/oanc.txt.zst")], { maxBuffer: Infinity })
  .toString()
  .split("\n");

/**
 * A text of about so many words. No two share a paragraph, so nobody's cache helps.
 * @param {number} words
 */
function fresh(words) {
  let end = 0;
  while (words > 0) words -= count(paragraphs[end++]);
  return paragraphs.splice(0, end).join("\n\n");
}

/** @param {() => unknown} work */
async function seconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/**
 * The command's processor time, from start to exit.
 * @param {string} input
 */
function nativeSeconds(input) {
  const script = 'TIMEFORMAT="%3U %3S"; time "$0" check --no-config --threads 1 --format json > /dev/null';
  const { stderr, status } = spawnSync("bash", ["-c", script, command], { input, encoding: "utf8" });
  if (status !== 0 && status !== 1) throw new Error(stderr);
  const [user, system] = stderr.trim().split(/\s/).slice(-2).map(Number);
  return user + system;
}

/** The seconds that a new process takes from importing the package to its first finding: elapsed, and of the processor. */
function firstFinding() {
  const script = `
    const [start, before] = [performance.now(), process.cpuUsage()];
    const { Model } = await import("${pathToFileURL(join(top, "js/index.js"))}");
    (await Model.english()).check("It is much better then the last one. You will recieve it.")[0].word;
    const { user, system } = process.cpuUsage(before);
    console.log(JSON.stringify([(performance.now() - start) / 1e3, (user + system) / 1e6]));`;
  return /** @type {number[]} */ (JSON.parse(execFileSync("node", ["--input-type=module", "-e", script]).toString()));
}

/** @param {string} path */
const fromHarper = (path) => import(pathToFileURL(join(top, "js/node_modules/harper.js/dist", path)).href);
const harper = new (await fromHarper("index.js")).LocalLinter({ binary: (await fromHarper("binary.js")).binary });
const model = await (await import("../js/index.js")).Model.english();

/** @param {string} text */
const lint = async (text) => (await harper.lint(text, { language: "plaintext" })).forEach((/** @type {{ free(): void }} */ one) => one.free());

// Node optimizes the code that has run for a while.
await lint(fresh(10_000));
model.check(fresh(100_000));

/** @type {Record<string, number[]>} */
const speeds = { "The command, on one core": [], "The package": [], "harper.js": [] };
const [native, packaged, harpers] = Object.values(speeds);
/** @type {number[]} */
const edits = [];
for (let round = 0; round < ROUNDS; round++) {
  const [long, short] = [fresh(50_000), fresh(5000)];
  native.push(count(long) / (nativeSeconds(long) - nativeSeconds("")));
  packaged.push(count(long) / (await seconds(() => model.check(long))));
  harpers.push(count(short) / (await seconds(() => lint(short))));
  model.check(short);
  edits.push(await seconds(() => model.check(`Well, ${short}`)));
}

console.log("| Checking | Words a second | The package is |\n|---|--:|--:|");
for (const [name, each] of Object.entries(speeds)) {
  const ratio = median(each.map((speed, round) => packaged[round] / speed));
  console.log(`| ${name} | ${Math.round(median(each)).toLocaleString("en")} | ${ratio.toFixed(2)} × |`);
}
const starts = Array.from({ length: ROUNDS }, firstFinding);
const [elapsed, busy] = [0, 1].map((at) => median(starts.map((start) => start[at])).toFixed(2));
console.log(`\nThe first finding takes ${elapsed} s from the import, and ${busy} s of processor time.`);
console.log(`Checking 5,000 words again after an edit takes ${(median(edits) * 1e3).toFixed(0)} ms.`);
console.log(`harper.js is at ${JSON.parse(readFileSync(join(top, "js/node_modules/harper.js/package.json"), "utf8")).version}, and Node at ${process.version}.`);
