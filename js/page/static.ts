// The script of the static page.

import { element } from "./dom.ts";
import { start } from "./editor.ts";
import { local } from "./local.ts";

const bar = element<HTMLProgressElement>("progress");

function showProgress(share: number | null): void {
  element("loading").hidden = share === null;
  if (share !== null && Number.isFinite(share)) bar.value = share;
}

element("loading").hidden = false;
start(local(showProgress));
