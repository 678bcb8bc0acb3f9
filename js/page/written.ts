// Which sentences the writer has written here and finished. Only those are ever remembered.

import { type EditorState, StateEffect, StateField } from "@codemirror/state";

import { openMarks } from "./marks.ts";

interface Span {
  from: number;
  to: number;
}

function without(spans: Span[], gone: Span): Span[] {
  const sides = spans.flatMap(({ from, to }) => [
    { from, to: Math.min(to, gone.from) },
    { from: Math.max(from, gone.to), to },
  ]);
  return sides.filter(({ from, to }) => from < to);
}

/** Says that some text is dealt with, so that it is not remembered a second time. */
export const dealtWith = StateEffect.define<Span>();

/** The spans that were typed or predicted, and are not dealt with yet. Pasted text is not the writer's. */
export const written = StateField.define<Span[]>({
  create: () => [],
  update(spans, change) {
    const { changes, effects } = change;
    spans = spans.map(({ from, to }) => ({ from: changes.mapPos(from, 1), to: changes.mapPos(to, -1) }));
    changes.iterChangedRanges((_, __, from, to) => {
      // Whatever is inserted inside a span is cut out of it, and put back if it was written.
      spans = without(spans, { from, to });
      if (!change.isUserEvent("input.type") && !change.isUserEvent("input.complete")) return;
      const before = spans.find((span) => span.to === from);
      if (before) before.to = to;
      else spans.push({ from, to });
    });
    for (const effect of effects) if (effect.is(dealtWith)) spans = without(spans, effect.value);
    return spans;
  },
});

const overlap = (a: Span, b: Span) => Math.max(0, Math.min(a.to, b.to) - Math.max(a.from, b.from));

/** The finished sentences that are mostly the writer's, and have nothing underlined in them. */
export function finishedSentences(state: EditorState): (Span & { text: string })[] {
  const [spans, marks, { doc }] = [state.field(written), openMarks(state), state];
  const segmenter = new Intl.Segmenter(undefined, { granularity: "sentence" });
  const found = [];
  for (let number = 1; number <= doc.lines; number++) {
    const line = doc.line(number);
    if (!spans.some((span) => overlap(span, line))) continue;
    for (const { segment, index } of segmenter.segment(line.text)) {
      const sentence = { from: line.from + index, to: line.from + index + segment.length, text: segment.trim() };
      // A line that has no full stop, such as a greeting, is finished once the caret has left it.
      const { head } = state.selection.main;
      const isFinished = /\p{Sentence_Terminal}\P{L}*$/u.test(segment) || head < line.from || head > line.to;
      const share = spans.reduce((sum, span) => sum + overlap(span, sentence), 0) / segment.length;
      if (sentence.text && isFinished && share > 0.5 && !marks.some((mark) => overlap(mark, sentence))) {
        found.push(sentence);
      }
    }
  }
  return found;
}
