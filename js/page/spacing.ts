// The space after a prediction. It saves a keystroke, and gives way to what cannot follow a space.

import { insertNewline } from "@codemirror/commands";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

/** Says that a change leaves the caret after a space that the writer did not type. */
export const addedSpace = StateEffect.define();

const followsAddedSpace = StateField.define<boolean>({
  create: () => false,
  update: (follows, { effects, docChanged, newSelection, startState }) =>
    effects.some((effect) => effect.is(addedSpace)) ||
    (follows && !docChanged && newSelection.main.head === startState.selection.main.head),
});

/** Whether typed text belongs right after a word. A straight quote does if its line has one open. */
function clings(typed: string, line: string): boolean {
  if (typed === '"') return line.split('"').length % 2 === 0;
  if (typed === "'") return /(^|[\s([])'([^']|'\p{L})*$/u.test(line);
  return /^[\s.,;:!?…)\]}’”]/.test(typed);
}

function typeOverSpace(view: EditorView, typed: string): boolean {
  const { head, empty } = view.state.selection.main;
  if (!empty || !view.state.field(followsAddedSpace) || view.composing) return false;
  if (!clings(typed, view.state.doc.lineAt(head).text)) return false;
  view.dispatch({
    changes: { from: head - 1, to: head, insert: typed },
    selection: { anchor: head - 1 + typed.length },
    userEvent: "input.type",
    scrollIntoView: true,
  });
  return true;
}

const enter = (view: EditorView) => typeOverSpace(view, "\n") || insertNewline(view);

export const spacing: Extension = [
  followsAddedSpace,
  EditorView.inputHandler.of((view, from, to, typed) => from === to && typeOverSpace(view, typed)),
  keymap.of([{ key: "Enter", run: enter, shift: enter }]),
];
