// The line above the text. It claims a result only for the very text that was checked.

import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import { element, speak } from "./dom.ts";
import { openMarks, shownMarks } from "./marks.ts";
import { sentence } from "./wording.ts";

export type Status =
  | { is: "checking" }
  | { is: "checked"; notices: string[] }
  | { is: "failed"; problem: string };

export const setStatus = StateEffect.define<Status>();

export const status = StateField.define<Status>({
  create: () => ({ is: "checking" }),
  update(status, { effects, docChanged }) {
    for (const effect of effects) if (effect.is(setStatus)) return effect.value;
    // A failure stays in view until a check succeeds.
    return docChanged && status.is === "checked" ? { is: "checking" } : status;
  },
});

const NOTHING_WRONG = "No wrong words.";

function describe(state: EditorState): { text: string; tone?: "found" | "trouble" } {
  const now = state.field(status);
  if (now.is === "failed") return { text: `Not checked. ${now.problem}`, tone: "trouble" };
  if (state.doc.length === 0) return { text: "" };
  if (now.is === "checking") return { text: "Checking…" };
  const count = shownMarks(state).length;
  const found = count > 0 ? [`${count} wrong ${count === 1 ? "word" : "words"}.`] : [];
  const parts = [...found, ...now.notices.map((notice) => sentence(notice.replace(/^it /, "this text ")))];
  if (parts.length > 0) return { text: parts.join(" "), tone: "found" };
  return { text: openMarks(state).length > 0 ? "The last word is unfinished." : NOTHING_WRONG };
}

export function statusLine(): Extension {
  const line = element("status");
  /** A screen reader hears a result only if it differs from the last, and never "Checking…". */
  let spoken = "";
  return [
    status,
    EditorView.updateListener.of(({ state }) => {
      const { text, tone = "" } = describe(state);
      if (line.textContent !== text) Object.assign(line, { textContent: text, className: tone });
      if ((tone || text === NOTHING_WRONG) && text !== spoken) speak((spoken = text));
      element("next").hidden = shownMarks(state).length === 0;
    }),
  ];
}
