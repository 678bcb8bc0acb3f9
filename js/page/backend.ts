// What the page needs of whatever runs the model: a worker (local.ts) or `motjuste serve` (remote.ts).

import type { Finding as WholeFinding } from "../index.js";

/** A wrong word. Its `start` and `end` index the string that was checked. */
export type Finding = Pick<
  WholeFinding,
  "start" | "end" | "word" | "suggestions" | "kind" | "confidence" | "action" | "evidence"
>;

export interface Report {
  findings: Finding[];
  /** What was not checked, such as a passage in another language. */
  notices: string[];
}

/** A word or a phrase, and the end of the context that it would take the place of. */
export interface Prediction {
  text: string;
  replaces: string;
  probability: number;
}

/** How many words a back end predicts. */
export const WORDS_ON_OFFER = 3;

export interface Memory {
  remember(text: string): Promise<void>;
  /** Drops every sentence that has a word or phrase. */
  forget(phrase: string): Promise<void>;
  /** A server's history is not the page's alone, so the page cannot empty it. */
  forgetAll?(): Promise<void>;
}

/** Each method fails with an error whose message is a sentence for the writer. */
export interface Backend {
  /** What the page says of where the text goes, of the memory, and of the model. */
  about: { privacy: string; memory: string; model: string };
  check(text: string): Promise<Report>;
  /** The phrase, if there is one, and then the words, best first. */
  predict(context: string): Promise<Prediction[]>;
  /** A server has no memory unless it was given a history. */
  memory(): Promise<Memory | undefined>;
  /** Goes over to the visitor's own model, or without a file back to the English one. */
  useModel?(file?: File): Promise<void>;
}

/** A failure that may pass, so that it is worth asking again. */
export class Outage extends Error {}
