// The two ways in which the page is hosted, each started on a free port of this machine.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { createInterface } from "node:readline";

/** @typedef {{address: string, stop: () => Promise<void>}} Host */

/** The command, which the variable MOTJUSTE names. */
export const command = () => process.env.MOTJUSTE ?? assert.fail("MOTJUSTE must name the command");

/**
 * Starts `motjuste serve`.
 * @param {string[]} flags
 */
export async function serve(flags = [], port = "0") {
  const server = spawn(command(), ["serve", "--no-config", "--port", port, ...flags]);
  const closed = once(server, "close");
  const [line] = await Promise.race([once(createInterface(server.stderr), "line"), closed]);
  return {
    address: `${String(line).match(/http:\S+/)?.[0] ?? assert.fail(`serve did not start: ${line}`)}/`,
    pause: () => server.kill("SIGSTOP"),
    resume: () => server.kill("SIGCONT"),
    async stop() {
      server.kill("SIGKILL");
      await closed;
    },
  };
}

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Serves js/site as a plain file server would, in a folder of its own. It records each request. */
export async function hostSite() {
  /** @type {((response: import("node:http").ServerResponse) => void) | undefined} */
  let onStall;
  const server = createServer(async ({ method, url = "" }, response) => {
    host.requests.push(`${method} ${url}`);
    const name = url.replace(/^\/try\//, "") || "index.html";
    const body = await readFile(new URL(`../../js/site/${name}`, import.meta.url)).catch(() => undefined);
    if (!body || host.isDown) return void response.writeHead(404).end();
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, "Content-Length": body.length });
    if (!onStall || extname(name) !== ".model") return void response.end(body);
    response.write(body.subarray(0, body.length / 2));
    onStall(response);
    onStall = undefined;
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const host = {
    address: `http://127.0.0.1:${port}/try/`,
    requests: /** @type {string[]} */ ([]),
    isDown: false,
    /**
     * Sends only half of the model when it is next asked for, and gives that unfinished response.
     * @returns {Promise<import("node:http").ServerResponse>}
     */
    stallModel: () => new Promise((resolve) => (onStall = resolve)),
    stop: async () => void server.close().closeAllConnections(),
  };
  return host;
}
