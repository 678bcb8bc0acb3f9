// The keys of plain editing. The browser moves the caret by itself, except far into a long text, where
// nothing is drawn yet. CodeMirror's full keymap would bring in its parser, for which the crate has no room.

import {
  cursorDocEnd,
  cursorDocStart,
  historyKeymap,
  selectAll,
  selectDocEnd,
  selectDocStart,
} from "@codemirror/commands";
import { type EditorView, type KeyBinding, keymap } from "@codemirror/view";

/** A key that moves the caret by the editor's height, and does not scroll the page around it. */
function byPage(key: string, isForward: boolean): KeyBinding {
  const move = (view: EditorView, isSelecting: boolean) => {
    const { main } = view.state.selection;
    const { head } = view.moveVertically(main, isForward, view.scrollDOM.clientHeight);
    view.dispatch({ selection: { anchor: isSelecting ? main.anchor : head, head }, scrollIntoView: true });
    return true;
  };
  return { key, run: (view) => move(view, false), shift: (view) => move(view, true) };
}

export const keys = keymap.of([
  ...historyKeymap,
  { key: "Mod-a", run: selectAll },
  { key: "Mod-Home", mac: "Cmd-ArrowUp", run: cursorDocStart, shift: selectDocStart },
  { key: "Mod-End", mac: "Cmd-ArrowDown", run: cursorDocEnd, shift: selectDocEnd },
  byPage("PageUp", false),
  byPage("PageDown", true),
]);
