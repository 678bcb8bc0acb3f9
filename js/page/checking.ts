// Having the text checked at each pause, and again after a failure that may pass.

import { type ChangeDesc, type Extension, StateEffect } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";

import { type Backend, Outage } from "./backend.ts";
import { mustWait } from "./editing.ts";
import { moved, setMarks } from "./marks.ts";
import { setStatus } from "./status.ts";

/** The pause in typing after which the text is checked, in milliseconds. */
const PAUSE = 300;
/** The wait after a failure grows by this with each one in a row, up to five times as much. */
const RETRY_DELAY = 1000;

/** Says that the model is another now, so that the marks and the status are out of date. */
const modelChanged = StateEffect.define();

export function checkAnew(view: EditorView): void {
  view.dispatch({ effects: [modelChanged.of(null), setMarks.of([]), setStatus.of({ is: "checking" })] });
}

export function checking(backend: Backend): Extension {
  return ViewPlugin.define((view) => {
    let timer = 0;
    let failures = 0;
    /** The one check that is under way, with the edits that were made since it began. */
    let pending: { edits: ChangeDesc; isVoid: boolean } | undefined;

    function schedule(delay: number): void {
      clearTimeout(timer);
      timer = window.setTimeout(check, delay);
    }

    async function check(): Promise<void> {
      if (pending || mustWait(view)) return schedule(PAUSE);
      const asked = (pending = { edits: view.state.changes().desc, isVoid: false });
      try {
        const { findings, notices } = await backend.check(view.state.doc.toString());
        failures = 0;
        if (asked.isVoid || mustWait(view)) return schedule(PAUSE);
        const marks = findings.map((finding) => ({ from: finding.start, to: finding.end, finding }));
        const status = setStatus.of(asked.edits.empty ? { is: "checked", notices } : { is: "checking" });
        view.dispatch({ effects: [setMarks.of(moved(marks, asked.edits, view.state.doc)), status] });
      } catch (error) {
        view.dispatch({ effects: setStatus.of({ is: "failed", problem: (error as Error).message }) });
        if (error instanceof Outage) schedule(RETRY_DELAY * Math.min(++failures, 5));
      } finally {
        pending = undefined;
      }
    }

    schedule(0);
    return {
      update({ changes, docChanged, transactions }) {
        const isVoid = transactions.some(({ effects }) => effects.some((effect) => effect.is(modelChanged)));
        if (!docChanged && !isVoid) return;
        if (pending) pending.edits = pending.edits.composeDesc(changes.desc);
        if (pending && isVoid) pending.isVoid = true;
        schedule(PAUSE);
      },
    };
  });
}
