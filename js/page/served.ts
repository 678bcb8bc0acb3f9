// The script of the page that `motjuste serve` shows.

import { start } from "./editor.ts";
import { remote } from "./remote.ts";

start(remote());
