// Keeping the text over a reload. It is stored for this tab alone, and only while the writer is away.

import type { EditorView } from "@codemirror/view";

const KEY = "motjuste-draft";

/** Stores a text, or none if it is empty, and tells whether the browser allowed that. */
function store(text: string): boolean {
  try {
    sessionStorage.removeItem(KEY);
    if (text) sessionStorage.setItem(KEY, text);
    return true;
  } catch {
    return !text;
  }
}

/** The text that this tab had before it was reloaded. */
export function storedDraft(): string {
  try {
    return sessionStorage.getItem(KEY) ?? "";
  } catch {
    return "";
  }
}

export function keepDraft(view: EditorView): void {
  const keep = () => store(view.state.doc.toString());
  store("");
  addEventListener("focusin", () => store(""));
  // A phone may close a hidden page without a word.
  document.addEventListener("visibilitychange", () => document.hidden && keep());
  addEventListener("beforeunload", (event) => {
    if (!keep()) event.preventDefault();
  });
}
