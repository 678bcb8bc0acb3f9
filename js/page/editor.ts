// The editor, and the page around it, over either back end.

import { history, undo, undoDepth } from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";

import type { Backend } from "./backend.ts";
import { cards, connectCards } from "./card.ts";
import { checking } from "./checking.ts";
import { element, keepFocus } from "./dom.ts";
import { keepDraft, storedDraft } from "./draft.ts";
import { replace } from "./editing.ts";
import { keys } from "./keys.ts";
import { marks, underlines } from "./marks.ts";
import { connectMemory } from "./memory.ts";
import { connectModels } from "./models.ts";
import { offering } from "./offers.ts";
import { predicting } from "./predicting.ts";
import { spacing } from "./spacing.ts";
import { statusLine } from "./status.ts";
import { written } from "./written.ts";

const EXAMPLE =
  "Their going to loose the game, but the team is better then ever. You will recieve the tickets as soon as ";

/** Typing is undone in runs, and a pause of this many milliseconds ends a run. */
const UNDO_PAUSE = 3000;

const toolbar = EditorView.updateListener.of(({ state }) => {
  element("example").hidden = state.doc.length > 0;
  element("undo").setAttribute("aria-disabled", `${undoDepth(state) === 0}`);
});

/** The bar sticks to the top of the window, and the caret must not go under it. */
const belowBar = EditorView.scrollMargins.of(({ dom }) => ({
  top: Math.max(0, element("bar").getBoundingClientRect().bottom - dom.getBoundingClientRect().top),
}));

/** Tells the style sheet how much of the window a phone's keyboard leaves. */
function followViewport(viewport: VisualViewport): void {
  viewport.onresize = () =>
    document.documentElement.style.setProperty("--view", `${viewport.height * viewport.scale}px`);
}

export function start(backend: Backend): void {
  const doc = storedDraft();
  const extensions = [
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({
      "aria-label": "Your text",
      "aria-describedby": "help",
      autocapitalize: "sentences",
    }),
    placeholder("Write or paste some text."),
    history({ newGroupDelay: UNDO_PAUSE }),
    [keys, toolbar, belowBar, spacing],
    [marks, underlines, cards, statusLine(), checking(backend)],
    [predicting(backend), offering, written],
  ];
  const state = EditorState.create({ doc, selection: { anchor: doc.length }, extensions });
  const view = new EditorView({ state, parent: element("editor") });

  element("privacy").textContent = backend.about.privacy;
  element("example").onclick = () => replace(view, { from: 0, to: 0, insert: EXAMPLE });
  element("undo").onclick = () => undo(view);
  element("undo").onmousedown = keepFocus;
  connectCards(view);
  connectModels(view, backend);
  void connectMemory(view, backend);
  keepDraft(view);
  followViewport(visualViewport as VisualViewport);
  view.focus();
}
