// The one way in which the page changes the text, and the rule for input methods.

import { isolateHistory } from "@codemirror/commands";
import type { StateEffect } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

/**
 * Whether an input method is composing, so that nothing may be drawn in the text. A phone's keyboard
 * composes every plain word, so there the page carries on, and CodeMirror guards the composed text.
 */
export function mustWait(view: EditorView): boolean {
  return view.composing && !matchMedia("(pointer: coarse)").matches;
}

/** Replaces some text, as one step that can be undone, and leaves the caret after it. */
export function replace(
  view: EditorView,
  change: { from: number; to: number; insert: string },
  ...effects: StateEffect<unknown>[]
): void {
  // This has an input method commit its word, which it might otherwise insert again afterwards.
  if (view.compositionStarted) view.contentDOM.blur();
  view.dispatch({
    changes: change,
    selection: { anchor: change.from + change.insert.length },
    effects,
    annotations: isolateHistory.of("full"),
    userEvent: "input.complete",
    scrollIntoView: true,
  });
  view.focus();
}
