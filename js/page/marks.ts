// The underlines. They move with their words, and one goes as soon as its word is edited.

import { type ChangeDesc, type EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

import type { Finding } from "./backend.ts";
import { ghost, offers } from "./offers.ts";

/** A finding, at the place where its word now is. */
export interface Mark {
  from: number;
  to: number;
  finding: Finding;
  isIgnored?: boolean;
}

export const setMarks = StateEffect.define<Mark[]>();
/** Ignores the mark that starts at a position, for as long as its word stays as it is. */
export const ignoreMark = StateEffect.define<number>();

const IN_WORD = /[\p{L}\p{M}\p{N}]/u;

/** Moves marks through some changes that led to `doc`, and drops those whose word is another now. */
export function moved(marks: Mark[], changes: ChangeDesc, doc: Text): Mark[] {
  return marks.flatMap((mark) => {
    const [from, to] = [changes.mapPos(mark.from, 1), changes.mapPos(mark.to, -1)];
    const isIntact = () =>
      doc.sliceString(from, to) === mark.finding.word &&
      !IN_WORD.test(doc.sliceString(from - 1, from) + doc.sliceString(to, to + 1));
    return !changes.touchesRange(mark.from, mark.to) || isIntact() ? { ...mark, from, to } : [];
  });
}

export const marks = StateField.define<Mark[]>({
  create: () => [],
  update(marks, { changes, docChanged, effects, newDoc }) {
    if (docChanged) marks = moved(marks, changes, newDoc);
    for (const effect of effects) {
      if (effect.is(setMarks)) {
        const ignored = new Set(marks.filter((mark) => mark.isIgnored).map((mark) => mark.from));
        marks = effect.value.map((mark) => ({ ...mark, isIgnored: ignored.has(mark.from) }));
      } else if (effect.is(ignoreMark)) {
        marks = marks.map((mark) => (mark.from === effect.value ? { ...mark, isIgnored: true } : mark));
      }
    }
    return marks;
  },
});

/** The marks that the writer has not ignored. */
export function openMarks(state: EditorState): Mark[] {
  return state.field(marks).filter((mark) => !mark.isIgnored);
}

/** The marks in view. A word is not wrong yet while the rest of it is on offer in grey. */
export function shownMarks(state: EditorState): Mark[] {
  const unfinished = ghost(state) ? state.selection.main.head : -1;
  return openMarks(state).filter((mark) => mark.to !== unfinished);
}

const underline = Decoration.mark({ class: "wrong", attributes: { "aria-invalid": "spelling" } });

export const underlines = EditorView.decorations.compute([marks, offers], (state) =>
  Decoration.set(
    shownMarks(state).map(({ from, to }) => underline.range(from, to)),
    true,
  ),
);
