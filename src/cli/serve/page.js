// @ts-check
// What is typed only ever enters the page as text nodes.

/** @typedef {{line: number, column: number, word: string, suggestions: string[], kind: string}} Found */
/** @typedef {Found & {start: number, end: number}} Finding */

const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const input = /** @type {HTMLTextAreaElement} */ (element("text"));

/** @type {Record<string, string>} */
const LABELS = { missing: "missing word", extra: "extra word" };

/** @type {Finding[]} */
let findings = [];
/** The text that the findings are in. */
let checked = "";
/** The word on offer, and the length of the part of it that is typed. */
let offer = { word: "", typed: 0 };
let timer = 0;
/** The findings that the list shows, as JSON. */
let listed = "[]";

/**
 * @param {string} tag
 * @param {...(string | Node)} children
 */
function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {string} route
 * @param {object} request
 */
async function post(route, request) {
  const response = await fetch(route, { method: "POST", body: JSON.stringify(request) });
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

/**
 * Replaces some of the text in a way that can be undone.
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
function replace(start, end, text) {
  input.focus();
  input.setSelectionRange(start, end);
  if (!document.execCommand("insertText", false, text)) {
    input.setRangeText(text, start, end, "end");
    changed();
  }
}

function drawMarks() {
  const text = input.value;
  const ends = [0, ...findings.map(({ end }) => end)];
  const parts = findings.flatMap(({ start, word }, index) => [text.slice(ends[index], start), make("mark", word)]);
  const ghost = make("span", offer.word.slice(offer.typed));
  ghost.id = "ghost";
  element("marks").replaceChildren(...parts, text.slice(ends.at(-1)), ghost, "\n");
}

function drawList() {
  // New buttons would lose the focus, or a click that has begun.
  const wanted = JSON.stringify(findings, ["start", "word", "suggestions", "kind"]);
  if (wanted === listed) return;
  listed = wanted;
  const rows = findings.map(({ start, end, word, suggestions, kind }) => {
    const buttons = suggestions.slice(0, 3).map((suggestion) => {
      const button = make("button", suggestion);
      button.setAttribute("aria-label", `Replace ${word} with ${suggestion}`);
      button.onclick = () => replace(start, end, suggestion);
      return button;
    });
    return make("li", make("s", word), "→", ...buttons, make("small", LABELS[kind] ?? kind));
  });
  element("findings").replaceChildren(...rows);
}

async function check() {
  const text = input.value;
  /** @type {{findings: Found[]}} */
  const reply = await post("v1/check", { text });
  if (text !== input.value) return;
  const lines = text.split("\n");
  const starts = [0];
  for (const line of lines) starts.push(starts[starts.length - 1] + line.length + 1);
  findings = reply.findings.map((found) => {
    // Columns count code points, and a string counts UTF-16 units.
    const start = starts[found.line - 1] + [...lines[found.line - 1]].slice(0, found.column - 1).join("").length;
    return { ...found, start, end: start + found.word.length };
  });
  // A word that is still being typed is not wrong yet.
  findings = findings.filter(({ end, kind }) => !(end === text.length && offer.typed > 0 && kind === "non-word"));
  const count = findings.length === 1 ? "1 wrong word." : `${findings.length || "No"} wrong words.`;
  element("status").textContent = text.trim() ? count : "";
  element("findings").ariaBusy = "false";
  drawMarks();
  drawList();
}

async function predict() {
  const text = input.value;
  const typed = text.slice(-200).match(/[\p{L}\p{M}'’-]*$/u)?.[0] ?? "";
  if (!text.trim() || input.selectionStart < text.length || !(typed || /\s$/.test(text))) return;
  const context = text.slice(-2000).replace(/^[\udc00-\udfff]/, "").replace(/_{3,}/g, " ");
  /** @type {{words: {word: string}[]}} */
  const { words } = await post("v1/predict", { context, top: 1, complete: true });
  if (text !== input.value || !words.length || words[0].word.length <= typed.length) return;
  offer = { word: words[0].word, typed: typed.length };
  drawMarks();
}

function dismiss() {
  offer = { word: "", typed: 0 };
  drawMarks();
}

function changed() {
  const report = (/** @type {Error} */ error) => (element("status").textContent = `Not checked: ${error.message}`);
  findings = findings.filter(({ end }) => input.value.startsWith(checked.slice(0, end + 1)));
  checked = input.value;
  element("findings").ariaBusy = "true";
  dismiss();
  drawList();
  clearTimeout(timer);
  timer = setTimeout(() => check().catch(report), 250);
  predict().catch(report);
}

input.addEventListener("input", changed);
input.addEventListener("keydown", (event) => {
  const end = input.value.length;
  if (event.key === "Tab" && !event.shiftKey && offer.word && input.selectionStart === end) {
    event.preventDefault();
    replace(end - offer.typed, end, `${offer.word} `);
  } else if (event.key === "Escape") {
    dismiss();
  }
});
// A click on an underlined word leads to its corrections.
input.addEventListener("click", () => {
  const at = input.selectionStart;
  const index = findings.findIndex(({ start, end }) => start < at && at < end && at === input.selectionEnd);
  element("findings").children[index]?.querySelector("button")?.focus();
});
changed();
