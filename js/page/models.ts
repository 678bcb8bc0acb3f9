// Taking a model of the visitor's own, which is dropped on the page or chosen from their files.

import type { EditorView } from "@codemirror/view";

import type { Backend } from "./backend.ts";
import { checkAnew } from "./checking.ts";
import { element } from "./dom.ts";

export function connectModels(view: EditorView, backend: Backend): void {
  const [result, picker] = [element("model-result"), element<HTMLInputElement>("file")];

  async function use(file?: File): Promise<void> {
    try {
      if (!backend.useModel) throw new Error("This page can use only the server’s models.");
      result.textContent = `Opening ${file?.name ?? "the English model"}…`;
      await backend.useModel(file);
      result.textContent = file ? `${file.name} is in use, until you leave the page.` : "The English model is in use.";
      element("english").hidden = !file;
      checkAnew(view);
    } catch (error) {
      result.textContent = `${file?.name ?? "The English model"} was not opened. ${(error as Error).message}`;
    }
    result.scrollIntoView({ block: "nearest" });
  }

  element("about-model").textContent = backend.about.model;
  element("choose").hidden = !backend.useModel;
  element("choose").onclick = () => picker.click();
  element("english").onclick = () => use();
  picker.onchange = () => {
    if (picker.files?.[0]) void use(picker.files[0]);
    picker.value = "";
  };

  // A browser would leave the page for a file that is dropped on it.
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  const drop = (event: DragEvent) => {
    document.body.classList.remove("dropping");
    const file = event.dataTransfer?.files[0];
    // The editor inserts a text file that is dropped on it.
    if (!file || (file.type.startsWith("text/") && view.contentDOM.contains(event.target as Node))) return;
    event.preventDefault();
    void use(file);
  };
  addEventListener("drop", drop, { capture: true });
}
