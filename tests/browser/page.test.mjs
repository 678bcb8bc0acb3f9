// Drives the page in headless Chromium. usage: MOTJUSTE=path/to/motjuste [SCREENSHOT=file] node --test
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const server = spawn(process.env.MOTJUSTE, ["serve", "--port", "0"]);
const address = String(await once(createInterface(server.stderr), "line")).match(/http:\S+/)[0];
const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath });
after(async () => {
  await browser.close();
  server.kill();
});

async function open(options) {
  const page = await browser.newPage(options);
  page.on("request", (request) => assert.ok(request.url().startsWith(address), request.url()));
  page.on("pageerror", assert.ifError);
  await page.goto(address);
  // A browser honours `autofocus` when it first draws, which may be after the page has loaded.
  await page.locator("#text:focus").waitFor();
  return page;
}

/** Waits until the findings are those of the whole text. */
const checked = (page) => page.locator("#findings[aria-busy=false]").waitFor();

test("a correction is clicked and a prediction is accepted", async () => {
  const page = await open({ viewport: { width: 780, height: 480 } });
  await page.keyboard.type("It is better then ever. You will recieve the rest of the plans as soon as po");
  await checked(page);
  assert.equal(await page.getByRole("status").textContent(), "2 wrong words.");
  await page.locator("#ghost", { hasText: "ssible" }).waitFor();
  assert.deepEqual(await page.locator("mark").allTextContents(), ["then", "recieve"]);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await page.keyboard.press("Tab");
  await page.getByRole("button", { name: "Replace then with than" }).click();
  assert.equal(
    await page.inputValue("#text"),
    "It is better than ever. You will recieve the rest of the plans as soon as possible ",
  );
});

test("it works by keyboard on a narrow dark screen, and markup stays text", async () => {
  const page = await open({ viewport: { width: 320, height: 560 }, colorScheme: "dark" });
  const markup = "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'>";
  // The markup comes last, so that Tab reaches the mistake first, whatever the model makes of `onerror`.
  await page.keyboard.type(`🙂\n\n🙂 It is better then ever.\n\n${markup}`);
  await checked(page);
  for (const key of ["Escape", "Tab", "Enter"]) await page.keyboard.press(key);
  assert.equal(await page.inputValue("#text"), `🙂\n\n🙂 It is better than ever.\n\n${markup}`);
  assert.equal(await page.evaluate("window.ran ?? document.querySelector('#marks img, #marks script')"), null);
  assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
});

test("a correction keeps the focus while the text is checked again", async () => {
  const page = await open();
  await page.keyboard.type("It is better then ever. It is");
  await checked(page);
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/v1/check", (route) => released.then(() => route.continue()));
  await page.keyboard.type(" good.");
  await page.keyboard.press("Tab");
  release();
  await checked(page);
  await page.keyboard.press("Enter");
  assert.equal(await page.inputValue("#text"), "It is better than ever. It is good.");
});
