// Asking for predictions while the writer types at the end of a paragraph.

import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import type { Backend, Prediction } from "./backend.ts";
import { speak } from "./dom.ts";
import { mustWait } from "./editing.ts";
import { ghost, type Offer, setOffers } from "./offers.ts";

/** How much text before the caret is sent. The predictor reads no more. */
const CONTEXT_LENGTH = 1600;
/** A prediction that is less likely than this is only a button, since grey text draws the eye. */
const GREY_PROBABILITY = 0.1;
/** How long grey text stands before a screen reader says it, in milliseconds. */
const SPEECH_DELAY = 700;

/** The text before the caret, if the caret is where a prediction is welcome. */
function contextAt({ doc, selection: { main } }: EditorState): string | undefined {
  if (!main.empty || doc.sliceString(main.head, doc.lineAt(main.head).to).trim()) return;
  const context = doc.sliceString(main.head - CONTEXT_LENGTH, main.head);
  return context.trim() ? context : undefined;
}

function offersOf(predictions: Prediction[], context: string, caret: number, mayBeGrey: boolean): Offer[] {
  const startsWord = /(\s|[([{“‘]|(^|\s)["'])$/.test(context);
  const [best] = predictions;
  const grey = mayBeGrey && best && best.probability >= GREY_PROBABILITY ? best.text : undefined;
  return predictions
    .filter(({ text, replaces }) => (replaces ? text !== replaces : startsWord))
    .map(({ text, replaces }) => ({ from: caret - replaces.length, text, isGrey: text === grey }));
}

export function predicting(backend: Backend): Extension {
  /** The state whose predictions are wanted. One request is under way at a time. */
  let wanted: EditorState | undefined;
  let isAsking = false;
  /** There is no grey text right after a prediction is taken, so a second Tab always leaves the text. */
  let mayBeGrey = false;
  let speech = 0;

  async function ask(view: EditorView): Promise<void> {
    const [state, context] = [wanted, wanted && contextAt(wanted)];
    if (isAsking || !state || !context || mustWait(view)) return;
    isAsking = true;
    // Checking tells the writer of any trouble, and tries again.
    const predictions = await backend.predict(context).catch(() => []);
    isAsking = false;
    if (state !== wanted) return ask(view);
    if (mustWait(view)) return;
    const offers = offersOf(predictions, context, state.selection.main.head, mayBeGrey && view.hasFocus);
    view.dispatch({ effects: setOffers.of(offers) });
    speech = window.setTimeout(() => {
      const offer = ghost(view.state);
      if (offer) speak(`Tab for ${offer.text}`);
    }, SPEECH_DELAY);
  }

  return [
    EditorView.updateListener.of(({ view, state, startState, docChanged, transactions }) => {
      if (!docChanged && state.selection.eq(startState.selection)) return;
      const is = (event: string) => transactions.some((change) => change.isUserEvent(event));
      clearTimeout(speech);
      wanted = is("input") || is("delete") ? state : undefined;
      mayBeGrey = !is("input.complete");
      void ask(view);
    }),
    EditorView.domEventObservers({ compositionend: (_, view) => void setTimeout(() => ask(view)) }),
    // Escape also dismisses the grey text that has not arrived yet.
    keymap.of([{ key: "Escape", run: () => (mayBeGrey = false) }]),
  ];
}
