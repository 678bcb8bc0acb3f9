// The predictions on offer at the caret. All are buttons under the text, and the best is grey text too.

import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, WidgetType } from "@codemirror/view";

import { editButton, element, keepFocus, make, speak } from "./dom.ts";
import { mustWait, replace } from "./editing.ts";
import { addedSpace } from "./spacing.ts";

/** A word or phrase that would take the place of the text between `from` and the caret. */
export interface Offer {
  from: number;
  text: string;
  /** Whether it may be shown in grey, where Tab takes it. */
  isGrey: boolean;
}

export const setOffers = StateEffect.define<Offer[]>();

/** What an offer would add, if it continues exactly what is typed. */
function rest({ from, text }: Offer, state: EditorState): string {
  const typed = state.sliceDoc(from, state.selection.main.head);
  return text.startsWith(typed) ? text.slice(typed.length) : "";
}

export const offers = StateField.define<Offer[]>({
  create: () => [],
  update(offers, change) {
    for (const effect of change.effects) if (effect.is(setOffers)) return effect.value;
    const { startState: before, newSelection } = change;
    if (offers.length === 0 || (!change.docChanged && newSelection.eq(before.selection))) return offers;
    // Until new offers come, those stay whose next letters were typed.
    const { head } = before.selection.main;
    const added = change.newDoc.sliceString(head, newSelection.main.head);
    const isTyping = change.isUserEvent("input.type") && change.newDoc.length - before.doc.length === added.length;
    const fits = (rest: string) => added !== "" && rest.startsWith(added) && rest !== added;
    return isTyping ? offers.filter((offer) => fits(rest(offer, before))) : [];
  },
});

/** The offer that is shown in grey after the caret. */
export function ghost(state: EditorState): Offer | undefined {
  return state.field(offers).find((offer) => offer.isGrey && rest(offer, state));
}

function take(view: EditorView, offer: Offer | undefined): boolean {
  if (!offer) return false;
  const { from, text } = offer;
  replace(view, { from, to: view.state.selection.main.head, insert: `${text} ` }, addedSpace.of(null));
  speak(text);
  return true;
}

function dismissGhost(view: EditorView): boolean {
  if (!ghost(view.state)) return false;
  view.dispatch({ effects: setOffers.of(view.state.field(offers).map((offer) => ({ ...offer, isGrey: false }))) });
  return true;
}

class GreyText extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override eq(other: GreyText): boolean {
    return other.text === this.text;
  }

  toDOM(view: EditorView): HTMLElement {
    const onclick = () => take(view, ghost(view.state));
    const dom = make("span", { className: "ghost", onclick, onmousedown: keepFocus }, this.text);
    dom.setAttribute("aria-hidden", "true");
    return dom;
  }
}

const greyText = EditorView.decorations.compute([offers], (state) => {
  const offer = ghost(state);
  if (!offer) return Decoration.none;
  const widget = new GreyText(rest(offer, state));
  return Decoration.set(Decoration.widget({ widget, side: 1 }).range(state.selection.main.head));
});

const buttons = EditorView.updateListener.of(({ view, state, startState }) => {
  const texts = (state: EditorState) => state.field(offers).map((offer) => offer.text);
  if (`${texts(state)}` === `${texts(startState)}`) return;
  const takeText = (text: string) => take(view, view.state.field(offers).find((offer) => offer.text === text));
  element("offers").replaceChildren(...texts(state).map((text) => editButton(text, () => takeText(text))));
});

export const offering: Extension = [
  offers,
  greyText,
  buttons,
  keymap.of([
    { key: "Tab", run: (view) => take(view, ghost(view.state)) },
    { key: "Escape", run: dismissGhost },
  ]),
  EditorView.updateListener.of(({ view, focusChanged }) => {
    if ((focusChanged && !view.hasFocus) || mustWait(view)) dismissGhost(view);
  }),
];
