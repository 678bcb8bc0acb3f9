// Someone who uses the page in Chromium, which is on the PATH or is named by the variable CHROMIUM.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium } from "playwright-core";

/** How long a slow machine may take to show something, in milliseconds. */
const PATIENCE = 60_000;

export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
/** On Android, CodeMirror takes its input from an EditContext, and not from the document. */
export const ANDROID = { ...PHONE, userAgent: "Mozilla/5.0 (Linux; Android 14) Chrome/140.0.0.0 Mobile Safari/537.36" };

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() });
}

/**
 * Waits until what `read` gives is equal to `wanted`, or matches it.
 * @param {() => Promise<unknown>} read
 * @param {unknown} wanted
 */
export async function eventually(read, wanted) {
  for (const deadline = Date.now() + PATIENCE; ; await sleep(25)) {
    const found = await read();
    try {
      return wanted instanceof RegExp ? assert.match(String(found), wanted) : assert.deepEqual(found, wanted);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Visitor {
  /**
   * Opens the page in a new profile. The test fails if the page throws, breaks its own policy, or
   * sends a request to another origin.
   * @param {import("node:test").TestContext} test
   * @param {import("playwright-core").Browser} browser
   * @param {string} address
   * @param {import("playwright-core").BrowserContextOptions} [options]
   */
  static async arrive(test, browser, address, options) {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE);
    /** @type {string[]} */
    const faults = [];
    context.on("weberror", (fault) => faults.push(String(fault.error().stack)));
    // CodeMirror catches what its extensions throw, and logs it.
    context.on("console", (message) => {
      if (message.type() === "error" && !message.text().startsWith("Failed to load")) faults.push(message.text());
    });
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(address).origin) faults.push(request.url());
    });
    test.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    const page = await context.newPage();
    await page.goto(address);
    return new Visitor(page);
  }

  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Your text" });
    this.marks = page.locator(".wrong");
    this.ghost = page.locator(".ghost");
    this.card = page.getByRole("dialog");
    this.offers = page.getByRole("group", { name: "Predictions" }).getByRole("button");
  }

  /** The lines that are drawn, without the grey text. */
  text = () =>
    this.editor.evaluate((editor) => {
      const copy = /** @type {Element} */ (editor.cloneNode(true));
      for (const extra of copy.querySelectorAll(".ghost, .cm-placeholder")) extra.remove();
      return Array.from(copy.children, (line) => line.textContent).join("\n");
    });

  status = () => this.page.locator("#status").textContent();
  marked = () => this.marks.allTextContents();
  grey = async () => (await this.ghost.allTextContents()).join("");
  offered = () => this.offers.allTextContents();
  isInEditor = () => this.editor.evaluate((editor) => editor === document.activeElement);

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** @param {string} text */
  type(text) {
    return this.page.keyboard.type(text);
  }

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** @param {string} text */
  paste(text) {
    return this.editor.evaluate((editor, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  async clear() {
    await this.editor.focus();
    await this.press("ControlOrMeta+a", "Backspace");
  }

  /** Waits until the text as it now stands has been checked. */
  checked() {
    return eventually(this.status, /^(?!Checking|Not checked)./);
  }

  /**
   * Drops a file on the text.
   * @param {string} name
   * @param {Buffer} bytes
   */
  drop(name, bytes) {
    return this.editor.evaluate(
      (editor, [name, base64]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
        editor.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, bytes.toString("base64")],
    );
  }

  /** An input method. It counts the compositions that begin, since a disturbed one begins anew. */
  async inputMethod() {
    const session = await this.page.context().newCDPSession(this.page);
    const starts = await this.editor.evaluateHandle((editor) => {
      const starts = { count: 0 };
      const input = /** @type {EventTarget} */ (Reflect.get(editor, "editContext") ?? editor);
      input.addEventListener("compositionstart", () => starts.count++);
      return starts;
    });
    return {
      compose: (/** @type {string} */ text) =>
        session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length }),
      commit: (/** @type {string} */ text) => session.send("Input.insertText", { text }),
      compositions: () => starts.evaluate(({ count }) => count),
    };
  }
}

/**
 * The middle of an element, on the screen.
 * @param {import("playwright-core").Locator} element
 * @returns {Promise<[number, number]>}
 */
export async function middleOf(element) {
  const { x, y, width, height } = (await element.boundingBox()) ?? assert.fail("it is not drawn");
  return [x + width / 2, y + height / 2];
}
