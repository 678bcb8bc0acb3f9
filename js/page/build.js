// Builds the page, as one HTML file with its style sheet and its script inside.
//
//   npm run page:served   writes the page that `motjuste serve` embeds
//   npm run page:static   writes js/site/, which also has the worker and the built package

import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const read = (/** @type {string} */ path) => readFileSync(here + path, "utf8");

/** @type {import("esbuild").Plugin} */
const leaveOut = {
  name: "leave-out",
  setup({ onResolve }) {
    // The editor's commands import a parser, which those that the page uses never call.
    onResolve({ filter: /^@lezer\/|^@codemirror\/language$/ }, () => ({ external: true, sideEffects: false }));
    // The package is copied whole, since it finds its files beside its script.
    onResolve({ filter: /^\.\.\/index\.js$/ }, () => ({ external: true, path: "./motjuste/index.js" }));
  },
};

/**
 * The minified code of an entry point, and the folders of the packages that are in it.
 * @param {string} entry
 */
async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    plugins: [leaveOut],
    metafile: true,
    write: false,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  const folders = inputs.flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput > 0 ? (path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []) : [],
  );
  return { code: outputFiles[0].text.trim(), folders: [...new Set(folders)].sort() };
}

/**
 * The licence of each package, under its name.
 * @param {string[]} folders
 */
function notices(folders) {
  const notice = (/** @type {string} */ folder) =>
    `${folder.split("node_modules/").at(-1)}\n\n${read(`${folder}/LICENSE`).trim()}`;
  return folders.map(notice).join("\n\n\n");
}

/**
 * The page with a script. Its policy lets it run that script, call its own origin, and do nothing else.
 * CodeMirror adds a style sheet at run time, but no style can load anything.
 * @param {string} entry
 * @param {string} moreScripts what else the policy admits as a script
 */
async function page(entry, moreScripts = "") {
  const [script, style] = await Promise.all([bundle(entry), bundle("page.css")]);
  const hash = createHash("sha256").update(script.code).digest("base64");
  const policy =
    `default-src 'none'; script-src 'sha256-${hash}'${moreScripts}; connect-src 'self'; ` +
    "style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
  /** @type {Record<string, string>} */
  const parts = { policy, style: style.code, script: script.code };
  const html = read("index.html").replace(/\{(policy|style|script)\}/g, (_, name) => parts[name]);
  const header = "<!-- Generated from js/page by its build.js. DO NOT EDIT. -->";
  return `${header}\n${html}<!-- The script includes these packages.\n\n${notices(script.folders)}\n-->\n`;
}

if (process.argv[2] === "served") {
  writeFileSync(`${here}../../src/cli/serve/page.html`, await page("served.ts"));
} else {
  const site = `${here}../site`;
  rmSync(site, { recursive: true, force: true });
  for (const name of ["dist", "index.js", "LICENSE-APACHE", "LICENSE-MIT"]) {
    cpSync(`${here}../${name}`, `${site}/motjuste/${name}`, { recursive: true });
  }
  writeFileSync(`${site}/worker.js`, (await bundle("worker.ts")).code);
  writeFileSync(`${site}/index.html`, await page("static.ts", " 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:"));
}
