import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";

import { History, Model } from "../index.js";

const model = await Model.english();
const SLIPS = "It is much better then the last one. You will recieve it.";

/** @param {string} path from the top of the repository */
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));

/** @type {(...args: Parameters<Model["check"]>) => string[]} */
const words = (text, options) => model.check(text, options).map((finding) => finding.word);

test("a finding says where it is in UTF-16 units, what to write, and why", () => {
  const text = `🙂 Café.\r\n\r\n${SLIPS}`;
  const [finding] = model.check(text, { explain: true });
  const { start, end, line, column, word, kind, rule, suggestions } = finding;
  assert.deepEqual([start, end, line, column], [text.indexOf("then"), text.indexOf(" the last"), 3, 19]);
  assert.deepEqual([word, suggestions[0], kind, rule], ["then", "than", "confusable", "CONFUSABLE_THAN_THEN"]);
  assert.match(finding.message, /^"then" should .*"than"$/);
  assert.ok(finding.evidence && finding.explanation?.includes(finding.evidence.context));
  assert.equal(model.check(text)[0].explanation, null);
});

test("each option of a check has its effect", () => {
  assert.deepEqual(words(SLIPS), ["then", "recieve"]);
  assert.deepEqual(words(SLIPS, { kinds: ["non-word"] }), ["recieve"]);
  assert.deepEqual(words(SLIPS, { accept: ["Recieve"], markup: undefined }), ["then"]);
  assert.deepEqual(words("Run `beleive` to recieve it.", { markup: "markdown" }), ["recieve"]);
  assert.deepEqual(words("I like the color of it.", { variant: "en-GB" }), ["color"]);
  assert.deepEqual(words("We saw a zqxvwk in the garden.", { unknownWords: true }), ["zqxvwk"]);
  const text = read("docs/architecture.md").toString().replaceAll(" the ", " he ");
  assert.ok(words(text, { sensitivity: "low" }).length < words(text, { sensitivity: "high" }).length);
  assert.notDeepEqual(words(text, { method: "igtree" }), words(text));
});

test("a text that was edited gets the findings that it would get afresh", async () => {
  const text = `${read("examples/letter.txt")}\n\n${SLIPS}`;
  model.check(text);
  const edited = `A new line has a mistkae.\n\n${text.replace("recieve", "receive")}`;
  assert.deepEqual(model.check(edited), (await Model.english()).check(edited));
});

test("text in another language gets a notice", () => {
  const text = "Nous avons passé toute la journée dans le jardin, et les enfants ne voulaient plus rentrer à la maison.";
  const { findings, notices } = model.report(text);
  assert.deepEqual([findings, notices.map(({ kind, isAll }) => [kind, isAll])], [[], [["other-language", true]]]);
});

test("a lone surrogate shifts no finding, and outlasts a fix", () => {
  const text = "\uFEFF\ud83d \uFFFD 🙂 \udc00.\n\nYou will recieve it. \ud800";
  assert.deepEqual(model.check(text).map(({ start }) => start), [text.indexOf("recieve")]);
  assert.equal(model.fix(text, { accept: ["\ud800"] }), text.replace("recieve", "receive"));
  assert.equal(model.predict("\ud800 as soon as").length, 5);
});

test("an empty text has no findings, and a first word", () => {
  assert.deepEqual([model.report(""), model.fix("")], [{ findings: [], notices: [] }, ""]);
  assert.equal(model.predict("").length, 5);
});

test("markup is read however deep it is nested, or refused", () => {
  assert.deepEqual(words(`${">".repeat(900)} You will recieve it.`, { markup: "markdown" }), ["recieve"]);
  assert.throws(() => model.check(`${">".repeat(100_000)} Deep.`, { markup: "markdown" }), /nesting of markup/);
});

test("it predicts, completes and fills a blank", () => {
  assert.deepEqual(model.predict("It has a number", { top: 1 }).map(({ word }) => word), ["of"]);
  const [{ word, replaces }] = model.complete("as soon as poss");
  assert.deepEqual([word, replaces], ["possible", "poss"]);
  assert.equal(model.predict("It is better ___ ever.", { among: ["then", "than"] })[0].word, "than");
  assert.equal(model.predict("Name: ___. It has a number", { blank: false })[0].word, "of");
});

test("a history is learned from, and is gone from its text once forgotten", async () => {
  const history = await History.open();
  const completion = () => model.complete("Did I take my bacl", { history })[0]?.word;
  for (let day = 0; day < 3; day++) history.remember("It's time to take my baclofen. All is well.");
  assert.equal(completion(), "baclofen");
  assert.match(model.phrase("It's time to", { history })?.text ?? "", /^take my/);
  history.block("Baclofen");
  assert.deepEqual([history.blocked(), completion() === "baclofen"], [["Baclofen"], false]);
  history.unblock("baclofen");
  assert.equal(completion(), "baclofen");
  assert.equal(history.forget("baclofen"), 3);
  assert.notEqual(completion(), "baclofen");
  assert.doesNotMatch(`${history}`, /baclofen/i);
  assert.deepEqual((await History.open(`${history}`)).texts(), Array(3).fill("All is well."));
});

test("a history's text is that of the command's file", async () => {
  const text = read("tests/fixtures/v1.history").toString();
  assert.equal(`${await History.open(text)}`, text);
  await assert.rejects(History.open("Dear diary\n"), /not a motjuste history/);
});

test("a model opens from any view of its bytes, though an earlier release wrote it", async () => {
  const [bytes, text] = [read("tests/fixtures/v3.model"), read("tests/fixtures/v3.txt").toString()];
  const expected = (await Model.open(new Uint8Array(bytes).buffer)).check(text);
  assert.notDeepEqual(expected, []);
  const unaligned = Buffer.concat([Buffer.alloc(1), bytes]).subarray(1);
  assert.deepEqual((await Model.open(unaligned)).check(text), expected);
});

test("bytes that are no model are refused, and the package works afterwards", async () => {
  const whole = read("tests/fixtures/v3.model");
  await assert.rejects(Model.open(new Uint8Array()), /not a motjuste model/);
  await assert.rejects(Model.open(Buffer.from(SLIPS)), /not a motjuste model/);
  await assert.rejects(Model.open(whole.subarray(0, 5000)), { name: "Error" });
  assert.deepEqual(words(SLIPS), ["then", "recieve"]);
});

test("a bad argument is refused, and the package works afterwards", async () => {
  /** @type {any[]} */
  const [history, ...others] = [await History.open(), undefined, null, 7, {}, ["a"], Symbol(), new String("a")];
  for (const other of others) {
    for (const method of [model.check, model.fix, model.predict, model.complete, model.phrase]) {
      assert.throws(() => Reflect.apply(method, model, [other]), /must be a string/);
    }
    for (const name of ["remember", "forget", "block", "unblock"]) assert.throws(() => history[name](other), TypeError);
    await assert.rejects(Model.open(other), TypeError);
  }
  const refusals = [
    [model.check, "markdown", /must be an object/],
    [model.check, { markup: "word" }, /unknown markup `word`, expected one of text, markdown/],
    [model.check, { unknown_words: true }, /unknown field `unknown_words`/],
    [model.fix, { sensitivity: "max" }, /`low`, `normal`, `high`$/],
    [model.predict, { top: -1 }, /bad option/],
    [model.predict, { history: model }, /must be a History/],
  ];
  for (const [method, options, message] of /** @type {[() => void, unknown, RegExp][]} */ (refusals)) {
    assert.throws(() => Reflect.apply(method, model, [SLIPS, options]), message);
  }
  assert.throws(() => model.check("a ".repeat(9e6)), /over the limit of 16 million/);
  history.free();
  assert.throws(() => model.predict("a", { history }), /after free/);
  assert.deepEqual(words(SLIPS), ["then", "recieve"]);
});

test("a download tells its progress, and a missing file is named", async (t) => {
  const bytes = read("js/dist/english.model");
  const server = createServer(({ url }, response) => response.writeHead(url === "/en" ? 200 : 404).end(bytes));
  t.after(() => server.close().closeAllConnections());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;

  /** @type {number[]} */
  const shares = [];
  const fetched = await Model.english({ model: `${origin}/en`, onProgress: (now) => shares.push(now.loaded / now.total) });
  assert.equal(fetched.language, "en");
  assert.ok(shares.length > 2 && shares.every((share, at) => share > (shares[at - 1] ?? 0)) && shares.at(-1) === 1);
  await assert.rejects(Model.english({ model: `${origin}/fr` }), /\/fr: the server answered 404/);
});
