// What only the static page does: it loads its model, takes a visitor's own, and remembers in the browser.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { hostSite } from "./hosts.js";
import { eventually, launch, Visitor } from "./visitor.js";

const [browser, host] = await Promise.all([launch(), hostSite()]);
after(() => Promise.all([browser.close(), host.stop()]));

test("it shows progress and takes typing while the model loads, and tries again if that fails", async (test) => {
  const slow = await hostSite();
  test.after(slow.stop);
  const stalled = slow.stallModel();
  const me = await Visitor.arrive(test, browser, slow.address);
  const share = () => me.page.getByRole("progressbar").evaluate((bar) => Number(bar.getAttribute("value")).toFixed(1));
  await eventually(share, "0.5");
  await me.type("You will recieve it.");
  slow.isDown = true;
  (await stalled).destroy();
  await eventually(me.status, "Not checked. The model could not be loaded.");
  slow.isDown = false;
  await eventually(me.marked, ["recieve"]);
  assert.equal(await me.page.getByRole("progressbar").count(), 0);
});

test("no text is sent anywhere, and the policy binds the worker too", async (test) => {
  const [own, other] = await Promise.all([hostSite(), hostSite()]);
  test.after(() => Promise.all([own.stop(), other.stop()]));
  const me = new Visitor(await browser.newPage());
  test.after(() => me.page.close());
  await me.page.goto(own.address);
  await me.page.getByLabel("Remember what I write").check();
  await me.editor.pressSequentially("Hi. ");
  await me.checked();
  const loaded = [...own.requests];
  assert.ok(loaded.every((request) => /^GET \/try\/[\w./-]*$/.test(request)), `${loaded}`);
  await me.type("You will recieve it. Please let me ");
  await eventually(me.marked, ["recieve"]);
  assert.deepEqual(own.requests, loaded);
  const attempt = `fetch("${other.address}", { mode: "no-cors" }).then(() => "sent", () => "refused")`;
  assert.equal(await me.page.evaluate(attempt), "refused");
  assert.equal(await me.page.workers()[0].evaluate(attempt), "refused");
  assert.deepEqual(other.requests, []);
});

test("a visitor's own model is dropped or chosen, and a file that is none changes nothing", async (test) => {
  const own = fileURLToPath(new URL("../fixtures/v4.model", import.meta.url));
  const me = await Visitor.arrive(test, browser, host.address);
  const text = "Ta kalmio sandu vor dunik.\n\nYou will recieve the tickets when the office opens on Monday.";
  await me.paste(text);
  await me.drop("<b>notes.model", Buffer.from("These bytes are no model."));
  await me.page.getByText(/^<b>notes\.model was not opened\. \w.*\w\.$/).waitFor();
  await eventually(me.marked, ["recieve"]);

  await me.drop("v4.model", await readFile(own));
  await eventually(me.marked, ["kalmio"]);
  assert.equal(await me.text(), text);
  await me.button("Back to English").click();
  await eventually(me.marked, ["recieve"]);

  const [chooser] = await Promise.all([me.page.waitForEvent("filechooser"), me.button("Choose a model…").click()]);
  await chooser.setFiles(own);
  await eventually(me.marked, ["kalmio"]);
});

test("it remembers only with leave, over a reload too, and one button forgets it all in every tab", async (test) => {
  const me = await Visitor.arrive(test, browser, host.address);
  const stored = () => me.page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  /** Whether the name is predicted, when its start is typed into an empty editor. */
  const predictsName = async (/** @type {Visitor} */ visitor) => {
    await visitor.clear();
    await visitor.paste("I met Quil");
    await visitor.offers.first().waitFor();
    return (await visitor.offered()).includes("Quillonberg");
  };
  await me.type("I met Quillonberg today.");
  await me.checked();
  assert.equal(await predictsName(me), false);
  assert.equal(await stored(), "[{},{}]");

  await me.page.getByLabel("Remember what I write").check();
  await me.clear();
  await me.type("I met Quillonberg today. We had tea.");
  await eventually(stored, /Quillonberg.*tea/);
  await me.page.getByLabel("A word or phrase to forget").fill("tea");
  await me.button("Forget").click();
  await eventually(async () => (await stored()).includes("tea"), false);
  await me.page.reload();
  await eventually(() => predictsName(me), true);

  const other = new Visitor(await me.page.context().newPage());
  await other.page.goto(host.address);
  await other.button("Forget everything").click();
  await eventually(stored, "[{},{}]");
  await eventually(() => predictsName(me), false);
  assert.equal(await predictsName(other), false);
  assert.equal(await me.page.getByLabel("Remember what I write").isChecked(), false);
});
