// Remembering what the visitor writes, with their leave, and forgetting it.

import { StateEffect } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import type { Backend } from "./backend.ts";
import { element } from "./dom.ts";
import { setOffers } from "./offers.ts";
import { status } from "./status.ts";
import { dealtWith, finishedSentences } from "./written.ts";

const LEAVE = "motjuste-may-remember";

export async function connectMemory(view: EditorView, backend: Backend): Promise<void> {
  element("about-memory").textContent = backend.about.memory;
  const memory = await backend.memory().catch(() => undefined);
  if (!memory) return;
  const [leave, phrase] = [element<HTMLInputElement>("remember"), element<HTMLInputElement>("phrase")];

  /** Does some work, and shows how it went. */
  async function report(work: () => unknown, done: string, failed: string): Promise<void> {
    try {
      await work();
      element("memory-result").textContent = done;
    } catch (error) {
      element("memory-result").textContent = `${failed} ${(error as Error).message}`;
    }
  }

  /** A sentence waits for its check, so that a slip in it can be mended first. */
  const rememberFinished = () => {
    if (!leave.checked || view.state.field(status).is !== "checked") return;
    const sentences = finishedSentences(view.state);
    if (sentences.length === 0) return;
    view.dispatch({ effects: sentences.map((sentence) => dealtWith.of(sentence)) });
    for (const { text } of sentences) void report(() => memory.remember(text), "", "A sentence was not remembered.");
  };
  const listener = EditorView.updateListener.of(rememberFinished);
  view.dispatch({ effects: StateEffect.appendConfig.of(listener) });

  const storeLeave = () => (leave.checked ? localStorage.setItem(LEAVE, "yes") : localStorage.removeItem(LEAVE));
  // Another tab may give leave or take it back. A browser that allows no storage has given none.
  const readLeave = () => {
    try {
      leave.checked = localStorage.getItem(LEAVE) !== null;
    } catch {
      leave.checked = false;
    }
  };
  readLeave();
  addEventListener("storage", readLeave);
  leave.onchange = () => report(storeLeave, "", "The choice holds only for this visit.").then(rememberFinished);

  /** What is in the editor must not bring back what was forgotten. */
  const startAfresh = () =>
    view.dispatch({ effects: [dealtWith.of({ from: 0, to: view.state.doc.length }), setOffers.of([])] });
  element("forget").onsubmit = (event) => {
    event.preventDefault();
    const unwanted = phrase.value.trim();
    phrase.value = "";
    startAfresh();
    void report(() => memory.forget(unwanted), `Every sentence with “${unwanted}” is forgotten.`, "Nothing is forgotten.");
  };
  element("forget-all").onclick = () => {
    leave.checked = false;
    startAfresh();
    const forgetAll = () => Promise.all([memory.forgetAll?.(), storeLeave()]);
    void report(forgetAll, "Everything is forgotten, and remembering is off.", "Nothing is forgotten.");
  };
  element("forget-all").hidden = !memory.forgetAll;
  element("memory").hidden = false;
}
