// The card that opens at a wrong word, with the reason and the suggestions.
//
// A click on the word opens it and leaves the focus in the text, so that typing edits the word. The card
// follows the text in the order of tabbing, so Tab reaches its first suggestion.

import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap, showTooltip, type Tooltip, tooltips, type TooltipView } from "@codemirror/view";

import { editButton, element, keepFocus, make, speak } from "./dom.ts";
import { replace } from "./editing.ts";
import { ignoreMark, type Mark, openMarks, setMarks, shownMarks } from "./marks.ts";
import { setOffers } from "./offers.ts";
import { message, reason, title } from "./wording.ts";

const MOST_SUGGESTIONS = 4;

const closeCard = StateEffect.define();

function draw(view: EditorView, { from, to, finding }: Mark): TooltipView {
  const suggestions = finding.suggestions.slice(0, MOST_SUGGESTIONS).map((insert) => {
    const button = editButton(insert, () => {
      replace(view, { from, to, insert });
      speak(`Replaced with ${insert}.`);
    });
    button.setAttribute("aria-label", `Replace ${finding.word} with ${insert}`);
    return button;
  });
  const leave = (...effects: StateEffect<unknown>[]) => {
    view.dispatch({ effects: [closeCard.of(null), ...effects] });
    view.focus();
  };
  const ignore = editButton("Ignore", () => leave(ignoreMark.of(from)));
  const dom = make(
    "div",
    { className: "card", tabIndex: -1, onmousedown: keepFocus },
    make("h2", {}, title(finding)),
    make("p", {}, message(finding)),
    make("small", {}, reason(finding)),
    make("div", {}, ...suggestions, ignore),
  );
  dom.setAttribute("role", "dialog");
  dom.setAttribute("aria-label", `${title(finding)}. ${message(finding)}`);
  dom.onkeydown = ({ key, target }) => {
    if (key === "Escape") leave();
    // A letter is meant for the text. So is a space, unless it presses a button.
    else if (/^\S$/u.test(key) || (key === " " && target === dom)) view.focus();
  };
  const mount = () => speak(`${title(finding)}. ${message(finding)} ${reason(finding)}`);
  return { dom, mount, offset: { x: -14, y: 8 } };
}

function markAtCaret(state: EditorState): Mark | undefined {
  const { from, to } = state.selection.main;
  return shownMarks(state).find((mark) => mark.from <= from && to <= mark.to);
}

const isSame = (a: Mark, b: Mark) =>
  a.from === b.from && a.to === b.to && `${a.finding.suggestions}` === `${b.finding.suggestions}`;

/** The open card. Moving the caret into a marked word opens it, and typing closes it. */
const card = StateField.define<(Tooltip & { mark: Mark }) | null>({
  create: () => null,
  update(open, change) {
    if (change.docChanged || change.effects.some((effect) => effect.is(closeCard))) return null;
    const isRechecked = open && change.effects.some((effect) => effect.is(setMarks));
    if (!change.isUserEvent("select") && !isRechecked) return open;
    const mark = markAtCaret(change.state);
    if (!mark) return null;
    // A new card would lose the focus, or a click that has begun.
    if (open && isSame(open.mark, mark)) return open;
    return { mark, pos: mark.from, create: (view) => draw(view, mark) };
  },
  provide: (field) => showTooltip.from(field),
});

/** Opens the card of the next marked word, or of the one before. After the last comes the first. */
function step(view: EditorView, direction: 1 | -1): boolean {
  const { head } = view.state.selection.main;
  const open = view.state.field(card)?.mark.from;
  const others = openMarks(view.state).filter((mark) => mark.from !== open);
  if (direction < 0) others.reverse();
  const mark = others.find(({ from, to }) => (direction > 0 ? to >= head : from <= head)) ?? others[0];
  const anchor = mark?.from ?? open;
  if (anchor === undefined) return false;
  const effects = [setOffers.of([]), EditorView.scrollIntoView(anchor, { yMargin: 40 })];
  view.dispatch({ selection: { anchor }, effects, userEvent: "select" });
  return true;
}

function close(view: EditorView): boolean {
  if (view.state.field(card)) view.dispatch({ effects: closeCard.of(null) });
  return false;
}

export const cards: Extension = [
  card,
  // A card stays between the edges of the text, and out from under a phone's keyboard.
  tooltips({
    tooltipSpace({ dom }) {
      const { left, right } = dom.getBoundingClientRect();
      const { offsetTop: top, height } = visualViewport as VisualViewport;
      return { left: left + 4, right: right - 4, top, bottom: top + height };
    },
  }),
  keymap.of([
    { key: "F8", run: (view) => step(view, 1), shift: (view) => step(view, -1) },
    { key: "Escape", run: close },
  ]),
];

/** Connects the cards to what lies outside the text: the Next button, and leaving for elsewhere. */
export function connectCards(view: EditorView): void {
  const next = element("next");
  next.onclick = () => {
    step(view, 1);
    // A card can take the focus only once it is placed.
    requestAnimationFrame(() => view.dom.querySelector<HTMLElement>(".card")?.focus({ preventScroll: true }));
  };
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, ({ target }) => {
      if (target !== next && !(target instanceof Node && view.dom.contains(target))) close(view);
    });
  }
  // A tap that leaves the caret where it was is no selection, and must open the card all the same.
  view.contentDOM.addEventListener("click", ({ target }) => {
    if ((target as Element).closest(".wrong")) view.dispatch({ userEvent: "select" });
  });
}
