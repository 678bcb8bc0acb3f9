// What the page does alike over both of its back ends.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { hostSite, serve } from "./hosts.js";
import { ANDROID, eventually, launch, middleOf, PHONE, Visitor } from "./visitor.js";

const SLIP = "It is better then ever.";
const LONG = Array(80).fill(SLIP).join("\n");

for (const [name, startHost] of Object.entries({ served: serve, static: hostSite })) {
  describe(`the ${name} page`, () => {
    /** @type {import("playwright-core").Browser} */
    let browser;
    /** @type {import("./hosts.js").Host} */
    let host;
    before(async () => ([browser, host] = await Promise.all([launch(), startHost()])));
    after(() => Promise.all([browser.close(), host.stop()]));

    /**
     * @param {string} name
     * @param {(visitor: Visitor) => Promise<unknown>} steps
     * @param {import("playwright-core").BrowserContextOptions} [options]
     */
    const visit = (name, steps, options) =>
      test(name, async (test) => void (await steps(await Visitor.arrive(test, browser, host.address, options))));

    visit("a click on a marked word opens its reason there, and typing edits the word", async (me) => {
      await me.paste("You will recieve it.");
      await me.marks.click();
      await eventually(() => me.card.innerText(), /Misspelling\s+“recieve” should be “receive”.*“recieve” never/s);
      const [word, card] = [await me.marks.boundingBox(), await me.card.boundingBox()];
      assert.ok(word && card && card.y >= word.y + word.height && card.y < word.y + 2 * word.height);
      await me.type("x y");
      assert.match(await me.text(), /^You will re[cie]+x y[iev]+e it\.$/);
      assert.equal(await me.card.count(), 0);
    });

    visit("in a long text, a double click selects the word, and nothing moves or is mended", async (me) => {
      await me.paste(LONG);
      await me.checked();
      const mark = me.page.locator(".cm-line:nth-last-child(4) .wrong");
      const place = await middleOf(mark);
      await me.page.mouse.dblclick(...place, { delay: 50 });
      await me.card.waitFor();
      assert.equal(await me.page.evaluate(() => String(getSelection())), "then");
      assert.deepEqual(await middleOf(mark), place);
      assert.equal(await me.status(), "80 wrong words.");
    });

    visit("two clicks on a suggestion mend one slip, and Undo brings it back", async (me) => {
      await me.paste(Array(8).fill(SLIP).join("\n"));
      await me.marks.first().click();
      const place = await middleOf(me.button("Replace then with than"));
      await me.page.mouse.click(...place);
      await sleep(400);
      await me.page.mouse.click(...place);
      await eventually(me.status, "7 wrong words.");
      assert.match(await me.text(), /^It is better than ever\.(\nIt is better then ever\.){7}$/);
      await me.button("Undo").click();
      await eventually(me.status, "8 wrong words.");
    });

    visit("the keyboard alone mends and ignores slips, and markup stays text", async (me) => {
      const markup = "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'> &amp;";
      await me.paste(`\ufeff🙂 \ud800\r\n\r\n🙂 ${SLIP} You will recieve <b>it</b>.\n\n${markup}`);
      await me.checked();
      await me.press("ControlOrMeta+Home", "F8", "Tab", "Enter", "F8");
      await eventually(() => me.card.innerText(), /recieve/);
      await me.button("Ignore").press("Enter");
      assert.ok(await me.isInEditor());
      await me.press("ControlOrMeta+End", "Enter");
      await me.checked();
      assert.ok(!(await me.marked()).includes("recieve"));
      assert.ok((await me.text()).endsWith(`🙂 It is better than ever. You will recieve <b>it</b>.\n\n${markup}\n`));
      assert.equal(await me.page.evaluate("window.ran ?? document.querySelector('main :is(img[src], script, b)')"), null);
    });

    visit("Tab adds the grey text, and keeps what was typed", async (me) => {
      for (const typed of ["She said 'hel", "It is (very) well-kn", "Sorry, I don’", "Yes and/o", "Please let me "]) {
        await me.clear();
        await me.paste(typed);
        await eventually(me.grey, /./);
        const grey = await me.grey();
        await me.press("Tab");
        assert.equal(await me.text(), `${typed}${grey} `);
      }
      for (const typed of ["I like it -", "on the 21st", "I went to the libar"]) {
        await me.clear();
        await me.paste(typed);
        await me.checked();
        const grey = await me.grey();
        await me.press("Tab");
        assert.equal((await me.text()).trimEnd(), typed + grey);
      }
      // A completion that changes what was typed is only a button, which shows the whole word.
      await me.button("library").press("Enter");
      assert.equal(await me.text(), "I went to the library ");
      // A phrase comes before the words.
      await me.clear();
      await me.paste("Please let m");
      await eventually(me.grey, "e know");
      await me.press("Tab");
      assert.equal(await me.text(), "Please let me know ");
    });

    visit("the space after a prediction gives way to punctuation", async (me) => {
      for (const [opening, typed, ending] of [
        ["", ".", "."],
        ["", ", or", ", or"],
        ["", " or", " or"],
        ["", "or", " or"],
        ["", "\n", "\n"],
        ['"', '"', '"'],
        ["'", "'", "'"],
        ["", '"or', ' "or'],
      ]) {
        await me.clear();
        await me.paste(`${opening}Come as soon as poss`);
        await eventually(me.grey, "ible");
        await me.press("Tab");
        await me.type(typed);
        assert.equal(await me.text(), `${opening}Come as soon as possible${ending}`);
      }
    });

    visit("Tab leaves the text after it has taken a prediction, or after Escape", async (me) => {
      await me.paste("Please let me kn");
      await eventually(me.grey, "ow");
      await me.press("Tab");
      await me.offers.first().waitFor();
      await me.press("Tab");
      assert.equal(await me.isInEditor(), false);
      await me.press("Shift+Tab");
      await me.type("as soon as poss");
      await eventually(me.grey, "ible");
      await me.press("Escape", "Tab");
      assert.equal(await me.isInEditor(), false);
      assert.equal(await me.text(), "Please let me know as soon as poss");
    });

    visit("a last word is marked once its completion is dismissed or left", async (me) => {
      for (const leave of [() => me.press("Escape"), () => me.page.locator("h1").click(), () => me.press("Home")]) {
        await me.clear();
        await me.paste("I will see you tomorro");
        await eventually(me.status, "The last word is unfinished.");
        await leave();
        await eventually(me.marked, ["tomorro"]);
        assert.equal(await me.status(), "1 wrong word.");
      }
    });

    visit("text in another language gets the notice, and is not called right", async (me) => {
      await me.paste("Nous avons mangé du pain et du fromage avant de partir pour la gare.");
      await eventually(me.status, "This text is in another language, and is not checked.");
    });

    visit("marks move with their words, before the text is checked again", async (me) => {
      await me.paste(`${SLIP} You will recieve it. ${SLIP}`);
      await eventually(me.marked, ["then", "recieve", "then"]);
      const counts = await me.editor.evaluateHandle((editor) => {
        const counts = new Set();
        const count = () => counts.add(editor.querySelectorAll(".wrong").length);
        new MutationObserver(count).observe(editor, { subtree: true, childList: true, characterData: true });
        return counts;
      });
      await me.press("ControlOrMeta+Home", "Enter", "Enter");
      await me.type("  ");
      assert.deepEqual(await counts.evaluate((counts) => [...counts]), [3]);
      assert.deepEqual(await me.marked(), ["then", "recieve", "then"]);
    });

    visit("undo takes back a run of typing, and a reload keeps the text", async (me) => {
      await me.paste(`${SLIP}\n`);
      // A stopped clock makes one run of the typing, however slow the machine is.
      await me.page.evaluate("{ const now = Date.now() + 60_000; Date.now = () => now; }");
      await me.type("we have four words");
      await me.press("ControlOrMeta+z");
      assert.equal(await me.text(), `${SLIP}\n`);
      await me.press("ControlOrMeta+Shift+Z");
      await me.page.reload();
      assert.equal(await me.text(), `${SLIP}\nwe have four words`);
      await eventually(me.marked, ["then"]);
    });

    visit("an input method composes undisturbed, beside a mark and over grey text", async (me) => {
      const input = await me.inputMethod();
      await me.paste(`${SLIP} Please let me `);
      await eventually(me.grey, "know");
      for (const text of ["k", "か", "かn", "かな"]) {
        await input.compose(text);
        // The pause lets a check and a prediction come back, if the page asks for them.
        await sleep(text === "k" ? 600 : 0);
        await eventually(me.grey, "");
      }
      await input.commit("仮名");
      await me.checked();
      assert.equal(await me.text(), `${SLIP} Please let me 仮名`);
      assert.equal(await input.compositions(), 1);
    });

    for (const [phone, options] of Object.entries({ "a phone": PHONE, Android: ANDROID })) {
      visit(`the keyboard of ${phone} composes a word undisturbed, and a tap takes the grey rest`, async (me) => {
        const input = await me.inputMethod();
        await me.paste(`${SLIP} Come as soon as `);
        for (const [text, grey] of [["po", "ssible"], ["pos", "sible"], ["poss", "ible"]]) {
          await input.compose(text);
          await eventually(me.grey, grey);
          await me.checked();
        }
        assert.equal(await input.compositions(), 1);
        await me.ghost.tap();
        await input.commit(".");
        await eventually(me.text, `${SLIP} Come as soon as possible.`);
      }, options);
    }

    visit("on a phone, taps mend slips and take predictions, with plain words and large buttons", async (me) => {
      await me.paste("He did it him self. We ate alot of it. Please let me ");
      await me.button("know").tap();
      for (const [word, title, right] of [
        ["alot", /Two words, written as one/, "a lot"],
        ["him self", /One word, written as two/, "himself"],
      ]) {
        await me.marks.getByText(word).tap();
        await eventually(() => me.card.innerText(), title);
        for (const button of await me.page.getByRole("button").all()) {
          const box = await button.boundingBox();
          assert.ok(box && box.height >= 44 && box.width >= 44, await button.innerText());
        }
        assert.ok(await me.page.evaluate(() => document.documentElement.scrollWidth <= 360));
        await me.button(`Replace ${word} with ${right}`).tap();
      }
      assert.equal(await me.text(), "He did it himself. We ate a lot of it. Please let me know ");
    }, PHONE);

    visit("in forced colours, marks and grey text differ from typed text", async (me) => {
      await me.paste(`${SLIP} Come as soon as poss`);
      const look = (/** @type {import("playwright-core").Locator} */ part) =>
        part.evaluate((part) => {
          const { color, fontStyle, textDecorationLine, textDecorationColor } = getComputedStyle(part);
          return { color, fontStyle, underline: textDecorationLine === "underline" && textDecorationColor };
        });
      const [typed, mark, ghost] = [await look(me.editor), await look(me.marks), await look(me.ghost)];
      assert.equal(mark.underline, typed.color);
      assert.notEqual(ghost.color, typed.color);
      assert.notEqual(ghost.fontStyle, typed.fontStyle);
    }, { forcedColors: "active" });

    visit("a screen reader is told the count, the reason and the prediction", async (me) => {
      const spoken = () => me.page.locator("#spoken[aria-live=polite]").textContent();
      await me.paste(SLIP);
      await eventually(spoken, "1 wrong word.");
      await me.button("Next wrong word").press("Enter");
      await eventually(spoken, /Easily confused\. “then” should be “than”/);
      await eventually(() => me.card.evaluate((card) => card === document.activeElement), true);
      await me.press("Escape", "End");
      await me.paste(" Come as soon as poss");
      await me.checked();
      await me.type("i");
      await eventually(spoken, "Tab for possible");
    });
  });
}
