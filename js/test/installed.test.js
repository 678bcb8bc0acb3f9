// The package as a user has it: packed, and installed in an empty folder.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { buildSync } from "esbuild";

const top = join(import.meta.dirname, "../..");
const command = process.env.MOTJUSTE ?? join(top, "target/debug/motjuste");
const folder = mkdtempSync(join(tmpdir(), "motjuste-"));
after(() => rmSync(folder, { recursive: true }));

/** @type {(program: string, args: string[], input?: string) => string} */
const run = (program, args, input) => execFileSync(program, args, { cwd: folder, input, encoding: "utf8", maxBuffer: Infinity });

/** @type {(name: string, text: string) => void} */
const write = (name, text) => writeFileSync(join(folder, name), text);

write("package.json", '{"type": "module"}');
const [archive] = JSON.parse(run("npm", ["pack", "--json", join(top, "js")]));
run("npm", ["install", "--offline", "--no-audit", `./${archive.filename}`]);

test("the archive is at most 12 MB", () => assert.ok(archive.size <= 12e6, `${archive.size} bytes`));

/** The manual with a slip in every 20th word, or the file that TEXT names. */
function sample() {
  if (process.env.TEXT) return readFileSync(process.env.TEXT, "utf8");
  const pages = readdirSync(join(top, "docs")).filter((name) => name.endsWith(".md"));
  const text = pages.map((name) => readFileSync(join(top, "docs", name), "utf8")).join("\n");
  let count = 0;
  const slipped = text.replace(/(?<= )[a-z]+(?= )/g, (word) => {
    return ++count % 20 ? word : [word.slice(0, -1), `${word}s`, word.slice(1), `${word} ${word}`][(count / 20) % 4];
  });
  // One unknown word is corrected to another here, which the package's cache must not overlook.
  return `${slipped}\nThey ar tteacher-like.\n`;
}

test("it gives the command's findings", (t) => {
  write(
    "check.js",
    `import { text } from "node:stream/consumers";
     import { Model } from "motjuste";
     const options = { markup: "markdown", sensitivity: "high", explain: true };
     console.log(JSON.stringify((await Model.english()).check(await text(process.stdin), options)));`,
  );
  const input = sample();
  const args = ["check", "--no-config", "--markup=markdown", "--sensitivity=high", "--explain", "--format=json"];
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, input, encoding: "utf8", maxBuffer: Infinity });
  assert.equal(status, 1, stderr);
  const expected = stdout.trim().split("\n").map((line) => JSON.parse(line));
  /** @type {import("../index.js").Finding[]} */
  const found = JSON.parse(run("node", ["check.js"], input));

  /** @param {import("../index.js").Finding} one */
  const exact = (one) => [one.line, one.column, one.word, one.suggestions, one.kind, one.action, one.refusal ?? null];
  assert.deepEqual(found.map(exact), expected.map(exact));
  assert.deepEqual(found.map((one) => one.evidence), expected.map((one) => one.explanation ?? null));
  // The last bit of a logarithm depends on the system's library.
  found.forEach((one, at) => assert.ok(Math.abs(one.confidence - expected[at].confidence) < 2e-4, one.message));
  assert.ok(found.length > 100);
  t.diagnostic(`${found.length} findings`);
});

test("it works in a worker", () => {
  write(
    "worker.js",
    `import { isMainThread, parentPort, Worker } from "node:worker_threads";
     import { Model } from "motjuste";
     if (isMainThread) new Worker(import.meta.filename).on("message", console.log);
     else parentPort.postMessage((await Model.english()).fix("You will recieve it."));`,
  );
  assert.equal(run("node", ["worker.js"]), "You will receive it.\n");
});

test("it works in a bundle", () => {
  write(
    "app.js",
    `import { Model } from "motjuste";
     import model from "motjuste/english.model";
     import wasm from "motjuste/motjuste.wasm";
     const english = await Model.english({ model: new URL(model, import.meta.url), wasm: new URL(wasm, import.meta.url) });
     console.log(english.fix("You will recieve it."));`,
  );
  const loader = /** @type {const} */ ({ ".model": "file", ".wasm": "file" });
  buildSync({ absWorkingDir: folder, entryPoints: ["app.js"], bundle: true, format: "esm", outdir: "out", loader });
  assert.equal(run("node", ["out/app.js"]), "You will receive it.\n");
});

test("the manual's examples print what their comments say", () => {
  const manual = readFileSync(join(folder, "node_modules/motjuste/README.md"), "utf8");
  const code = Array.from(manual.split("\n## In a page")[0].matchAll(/```js\n(.*?)```/gs), (block) => block[1]).join("");
  write("manual.js", code);
  const said = Array.from(code.matchAll(/console\.log\(.*\); \/\/ (.*)/g), (line) => line[1]);
  assert.deepEqual(run("node", ["manual.js"]).trim().split("\n"), said);
});
