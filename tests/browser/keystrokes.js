// Measures how many milliseconds a keystroke waits on the page, with 5,000 words in it. This is no test.
//
//   MOTJUSTE=target/release/motjuste node tests/browser/keystrokes.js TEXT_FILE
//
// A wait lasts from the moment that the browser gets the key until it has drawn the next frame. The
// typing has pauses, so that checks come back in the middle of it. A busy machine stalls every process,
// so the longest stall of this idle script is printed too.

import { readFile } from "node:fs/promises";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";

import { hostSite, serve } from "./hosts.js";
import { launch, Visitor } from "./visitor.js";

const WORDS = 5000;
const TYPED = " We will recieve the plans tomorrow, and they are better then the ones that we had last year.";
/** The milliseconds between keys, and after every third word. */
const [GAP, PAUSE] = [80, 330];

const words = (await readFile(process.argv[2], "utf8")).match(/\S+\s*/g) ?? [];
if (words.length < WORDS) throw new Error(`${process.argv[2]} has fewer than ${WORDS} words`);
const text = words.slice(0, WORDS).join("").trim();
const cases = [
  { shape: "paragraphs, at the end", text, keys: [] },
  { shape: "paragraphs, at the start", text, keys: ["ControlOrMeta+Home"] },
  { shape: "one paragraph, at the end", text: text.replace(/\s+/g, " "), keys: [] },
];

/** Runs in the page, and gives the list that each keystroke's wait is added to. */
function recordWaits() {
  /** @type {number[]} */
  const waits = [];
  const record = (/** @type {Event} */ { timeStamp }) =>
    requestAnimationFrame(() => setTimeout(() => waits.push(performance.now() - timeStamp)));
  addEventListener("keydown", record, { capture: true });
  return waits;
}

const browser = await launch();
const rows = [];
for (const [name, startHost] of Object.entries({ served: serve, static: hostSite })) {
  const host = await startHost();
  for (const { shape, text, keys } of cases) {
    const me = new Visitor(await browser.newPage());
    await me.page.goto(host.address);
    await me.paste(text);
    await me.press(...keys);
    await me.checked();
    const recorded = await me.page.evaluateHandle(recordWaits);
    const stalls = monitorEventLoopDelay();
    stalls.enable();
    let spaces = 0;
    for (const key of TYPED.repeat(2)) {
      await me.type(key);
      await sleep(key === " " && ++spaces % 3 === 0 ? PAUSE : GAP);
    }
    await me.checked();
    const waits = (await recorded.jsonValue()).map(Math.round).sort((a, b) => a - b);
    const [median, p95, longest] = [0.5, 0.95, 1].map((share) => waits[Math.ceil(share * waits.length) - 1]);
    stalls.disable();
    rows.push({ page: name, shape, keys: waits.length, median, p95, longest, stall: Math.round(stalls.max / 1e6) });
    await me.page.close();
  }
  await host.stop();
}
await browser.close();
console.table(rows);
