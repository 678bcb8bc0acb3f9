// Finding and making elements. Strings only ever enter the page as text nodes, never as HTML.

export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Lets a control be clicked or tapped while the caret, and a phone's keyboard, stay where they are. */
export function keepFocus(event: Event): void {
  event.preventDefault();
}

/** Two clicks that are closer than this, in time and in place, are one gesture. */
const DOUBLE_CLICK = { milliseconds: 600, pixels: 12 };

let lastClick: MouseEvent | undefined;
addEventListener("click", (click) => (lastClick = click));

function isSecondClick(click: MouseEvent): boolean {
  const isByKeyboard = click.detail === 0;
  return (
    !isByKeyboard &&
    lastClick !== undefined &&
    click.timeStamp - lastClick.timeStamp < DOUBLE_CLICK.milliseconds &&
    Math.hypot(click.x - lastClick.x, click.y - lastClick.y) < DOUBLE_CLICK.pixels
  );
}

/**
 * A button that edits the text. It ignores the second half of a double click, since it may have come
 * under the pointer only through the first half.
 */
export function editButton(label: string, edit: () => void): HTMLButtonElement {
  const onclick = (click: MouseEvent) => {
    if (!isSecondClick(click)) edit();
  };
  return make("button", { onclick, onmousedown: keepFocus }, label);
}

/** Has a screen reader say something, when it has finished what it is saying. */
export function speak(message: string): void {
  element("spoken").textContent = message;
}
