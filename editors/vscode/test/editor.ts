// Uses the packaged extension as a writer would, in code-server in Chromium. Both must be on the
// PATH, with the Node.js that code-server needs, and MOTJUSTE names the binary.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { chromium, type Page } from "playwright-core";

const home = mkdtempSync(join(tmpdir(), "motjuste-"));
const project = join(home, "project");
const read = (name: string): string => (existsSync(join(project, name)) ? readFileSync(join(project, name), "utf8") : "");

function configure(settings: Record<string, unknown>): void {
  const quiet = { "workbench.startupEditor": "none", "chat.disableAIFeatures": true, "files.autoSave": "afterDelay" };
  mkdirSync(join(project, ".vscode"), { recursive: true });
  writeFileSync(join(project, ".vscode/settings.json"), JSON.stringify({ ...quiet, ...settings }));
}

async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  for (let turn = 0; !(await holds()); turn++) {
    assert.ok(turn < 240, `it never came about that ${what}`);
    await setTimeout(250);
  }
}

/** Goes to a line and column, and chooses one of the quick fixes there. */
async function quickFix(page: Page, place: string, title: string): Promise<void> {
  await page.locator(".view-lines").first().click();
  await page.keyboard.press("Control+g");
  await page.locator(".quick-input-box input").fill(`:${place}`);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+.");
  await page.locator(".action-widget").getByText(title).waitFor();
  const chosen = page.locator(".action-widget .focused");
  await until(`${title} is chosen`, async () => {
    const isChosen = (await chosen.innerText()).includes(title);
    await page.keyboard.press(isChosen ? "Enter" : "ArrowDown");
    return isChosen;
  });
}

void test("a writer is told to install it, sees findings, fixes one and accepts another", async (context) => {
  configure({ "motjuste.path": "no-such-motjuste" });
  writeFileSync(join(project, "letter.md"), "It is much better then the last one.\n\nYou will recieve it.\n");
  const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
  const env = { ...process.env, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home, EXTENSIONS_GALLERY: "{}" };
  execFileSync("code-server", ["--install-extension", `motjuste-${version}.vsix`], { env });

  const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-workspace-trust"];
  const offline = ["--disable-telemetry", "--disable-update-check"];
  const server = spawn("code-server", [...flags, ...offline], { env, stdio: ["ignore", "pipe", "ignore"] });
  const browser = await chromium.launch({
    executablePath: process.env.PATH?.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync),
  });
  context.after(async () => {
    await browser.close();
    server.kill();
    await once(server, "exit");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  let address: string | undefined;
  createInterface(server.stdout).on("line", (line) => (address ??= /listening on (http\S+)/.exec(line)?.[1]));
  await until("code-server listens", () => address !== undefined);

  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const marks = (severity: string): Promise<number> => page.locator(`.squiggly-${severity}`).count();
  await page.goto(`${String(address)}?folder=${project}`);
  await page.getByRole("treeitem", { name: "letter.md" }).dblclick();
  await page.locator(".notification-toast").getByText('"no-such-motjuste" was not found').waitFor();

  const path = resolve(process.env.MOTJUSTE ?? "../../target/debug/motjuste");
  configure({ "motjuste.path": path, "motjuste.arguments": ["--no-such-flag"] });
  await page.locator(".notification-toast").getByText("unexpected argument '--no-such-flag'").waitFor();
  configure({ "motjuste.path": path });
  await until("both slips are marked", async () => (await marks("warning")) + (await marks("info")) === 2);
  configure({ "motjuste.path": path, "motjuste.severity": "error" });
  await until("they are errors", async () => (await marks("error")) === 2);

  await quickFix(page, "1:20", 'Replace with "than"');
  await until("the fix is saved", () => read("letter.md").includes("better than"));
  await quickFix(page, "3:12", 'Accept "recieve"');
  await until("no slip is marked", async () => (await marks("error")) === 0);
  assert.match(read("motjuste.toml"), /accept = \["recieve"\]/);
});
