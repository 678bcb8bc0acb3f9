// The worker of the static page. It runs the package, so that no keystroke waits for the model.

import { History, Model } from "../index.js";
import { type Prediction, type Report, WORDS_ON_OFFER } from "./backend.ts";

export type Methods = typeof methods;
export interface Call {
  id: number;
  method: keyof Methods;
  values: unknown[];
}
/** The share of the English model that has arrived, or null when its loading is over. */
export type Progress = { progress: number | null };
export type Reply = { id: number } & ({ result: unknown } | { problem: string; isOutage: boolean });

const send = (message: Reply | Progress) => postMessage(message);

class NotLoaded extends Error {}

/** The model in use. There is none after loading it failed, so that the next call tries again. */
let model: Promise<Model> | undefined;
/** The text of the history that predictions draw on, and the history that was last opened. */
let historyText: string | null = null;
let history: { text: string | null; opened: History } | undefined;

async function english(): Promise<Model> {
  let isLoading = true;
  try {
    return await Model.english({ onProgress: ({ loaded, total }) => isLoading && send({ progress: loaded / total }) });
  } catch {
    throw new NotLoaded("the model could not be loaded");
  } finally {
    isLoading = false;
    send({ progress: null });
  }
}

function currentModel(): Promise<Model> {
  const wanted = (model ??= english());
  wanted.catch(() => model === wanted && (model = undefined));
  return wanted;
}

async function openHistory(text: string | null): Promise<History> {
  if (history?.text !== text) history = { text, opened: await History.open(text) };
  return history.opened;
}

const methods = {
  async check(text: string): Promise<Report> {
    const { findings, notices } = (await currentModel()).report(text, { explain: true });
    return { findings, notices: notices.map((notice) => notice.message) };
  },

  async predict(context: string): Promise<Prediction[]> {
    // A damaged history is reported when it is next changed.
    const options = { complete: true, history: await openHistory(historyText).catch(() => undefined) };
    const model = await currentModel();
    const phrase = model.phrase(context, options);
    const words = model.predict(context, { ...options, top: WORDS_ON_OFFER, blank: false });
    return [...(phrase ? [phrase] : []), ...words.map(({ word, ...rest }) => ({ text: word, ...rest }))];
  },

  /** The model in use stays if the new one cannot be opened. */
  async useModel(file?: File): Promise<void> {
    const [opened, old] = [await (file ? Model.open(await file.arrayBuffer()) : english()), model];
    model = Promise.resolve(opened);
    old?.then((old) => old.free()).catch(() => {});
  },

  useHistory(text: string | null): void {
    historyText = text;
    if (history?.text !== text) history = undefined;
  },

  /** Changes the history that has the given text, and gives its new text. */
  async changeHistory(text: string | null, change: "remember" | "forget", words: string): Promise<string> {
    const opened = await openHistory(text);
    opened[change](words);
    historyText = opened.toString();
    history = { text: historyText, opened };
    return historyText;
  },
};

addEventListener("message", async ({ data: { id, method, values } }: MessageEvent<Call>) => {
  try {
    send({ id, result: await Reflect.apply(methods[method], methods, values) });
  } catch (error) {
    send({ id, problem: (error as Error).message, isOutage: error instanceof NotLoaded });
  }
});
