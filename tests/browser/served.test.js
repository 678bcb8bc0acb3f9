// What only the page of `motjuste serve` does: it outlasts its server, and writes to the server's history.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { serve } from "./hosts.js";
import { eventually, launch, Visitor } from "./visitor.js";

const NO_ANSWER = "Not checked. There is no answer from the server.";

const browser = await launch();
after(() => browser.close());

/**
 * @param {import("node:test").TestContext} test
 * @param {string[]} flags
 */
async function visit(test, ...flags) {
  const server = await serve(flags);
  test.after(server.stop);
  return { server, me: await Visitor.arrive(test, browser, server.address) };
}

test("while the server is paused, the page says that it is checking, and then that there is no answer", async (test) => {
  const { server, me } = await visit(test);
  await me.paste("It is a fine day.");
  await eventually(me.status, "No wrong words.");
  server.pause();
  await me.paste(" You will recieve it.");
  assert.match(String(await me.status()), /^Checking…$|^Not checked/);
  await eventually(me.status, NO_ANSWER);
  server.resume();
  await eventually(me.marked, ["recieve"]);
});

test("the marks come back by themselves after a stopped server, or a proxy's page of error", async (test) => {
  const { server, me } = await visit(test);
  await server.stop();
  await me.paste(`${"It is a fine day.\n".repeat(100)}You will recieve it.`);
  await eventually(me.status, NO_ANSWER);
  const box = await me.page.locator("#status").boundingBox();
  assert.ok(box && box.y >= 0 && box.y < 400);
  test.after((await serve([], new URL(server.address).port)).stop);
  await eventually(me.marked, ["recieve"]);

  await me.page.route("**/v1/*", (route) => route.fulfill({ status: 502, body: "<h1>Bad Gateway</h1>" }));
  await me.paste(" It is better then ever.");
  await eventually(me.status, NO_ANSWER);
  await me.page.unrouteAll();
  await eventually(me.marked, ["recieve", "then"]);
});

test("a text that is too long, and a dropped model, are refused in plain words", async (test) => {
  const { me } = await visit(test, "--max-body", "200");
  await me.paste("It is a fine day. ".repeat(20));
  await eventually(me.status, "Not checked. The text is too long for this server.");
  await me.drop("de.model", Buffer.from("bytes"));
  await me.page.getByText("de.model was not opened. This page can use only the server’s models.").waitFor();
  assert.equal(await me.text(), "It is a fine day. ".repeat(20));
  assert.equal(await me.page.getByRole("checkbox").count(), 0);
});

test("with leave, finished sentences go to the server's history, and a word takes them out again", async (test) => {
  const folder = await mkdtemp(join(tmpdir(), "motjuste-"));
  test.after(() => rm(folder, { recursive: true }));
  const file = join(folder, "history.jsonl");
  const remembered = async () =>
    (await readFile(file, "utf8").catch(() => "")).split("\n").slice(1, -1).map((line) => JSON.parse(line).remember);
  const { me } = await visit(test, "--history", file);
  await me.type("This is a secret.");
  await me.checked();
  await me.clear();
  await me.page.getByLabel("Remember what I write").check();
  await me.editor.focus();
  await me.paste("Someone else wrote this. ");
  await me.type("We sail on Friday. It is better then ever. And this is not");
  await eventually(remembered, ["We sail on Friday."]);
  await me.marks.click();
  await me.button("Replace then with than").click();
  await eventually(remembered, ["We sail on Friday.", "It is better than ever."]);
  await me.page.getByLabel("A word or phrase to forget").fill("friday");
  await me.button("Forget").click();
  await eventually(remembered, ["It is better than ever."]);
  assert.equal(await me.button("Forget everything").count(), 0);
});
