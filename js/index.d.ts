/** Finds the wrong words that a spelling checker passes, and predicts words. */

/** What is wrong with a word. */
export type Kind =
  | "confusable"
  | "real-word"
  | "non-word"
  | "split"
  | "merge"
  | "missing"
  | "extra"
  | "variant"
  | "unknown";

/** A wrong word. `text.slice(finding.start, finding.end)` is its `word`. */
export interface Finding {
  /** The text as it is written there. */
  word: string;
  /** The index of its first UTF-16 unit. */
  start: number;
  /** The index after its last UTF-16 unit. */
  end: number;
  /** Its line, from 1. */
  line: number;
  /** Its column, from 1, in code points. */
  column: number;
  /** What to write instead, best first. Only the kind "unknown" may have none. */
  suggestions: string[];
  /** The suggestions that an editor may offer. There are none if taking one would delete markup. */
  replacements: string[];
  kind: Kind;
  /** The probability that it is wrong. */
  confidence: number;
  /** "fix" if the first suggestion can be applied unasked. */
  action: "fix" | "flag";
  /** The id of its rule, such as "CONFUSABLE_THAN_THEN". */
  rule: string;
  /** What is wrong, in one line. */
  message: string;
  /** Its reason as a clause, if `explain` asked for it. */
  explanation: string | null;
  /** The parts of that reason, for wording it in your own way. */
  evidence: Evidence | null;
  /** Why it is not fixed though the model is sure of it, if `explain` asked for reasons. */
  refusal: string | null;
}

/** The reason for a finding, as `motjuste check --explain --format json` prints it. */
export interface Evidence {
  /** The context that matched, with `___` for the word and `*` for any token. */
  context: string;
  /** How often the corpus had each candidate there, the written one first. It is empty where counts did not decide. */
  counts: [word: string, count: number][];
  /** What decided. */
  evidence?: "spelling" | "ngrams" | "network" | "expert" | "own-text" | "several";
}

/** A part of a text that was not checked, or not understood. */
export interface Notice {
  kind: "other-language" | "unclosed" | "unknown-directive" | "other";
  /** What happened, as a clause: "it is in another language, and is not checked". */
  message: string;
  /** The first line of each passage that it is about, from 1. */
  lines: number[];
  /** Whether none of the text was checked. */
  isAll: boolean;
}

/** What a check found, and what it could not look at. */
export interface Report {
  findings: Finding[];
  notices: Notice[];
}

export interface CheckOptions {
  /** How to read the text, by a name that `--markup` takes, such as "markdown". It is "text" by default. */
  markup?: string | undefined;
  /** Trades false alarms for misses. */
  sensitivity?: "low" | "normal" | "high" | undefined;
  /** Looks only for these kinds. */
  kinds?: readonly Kind[] | undefined;
  /** Words and phrases that are always right. */
  accept?: readonly string[] | undefined;
  /** Gives each finding its `explanation`, `evidence` and `refusal`. */
  explain?: boolean | undefined;
  /** Also reports every other word that the model lacks. */
  unknownWords?: boolean | undefined;
  /** Suggests one region's spellings, and reports those of the other. */
  variant?: "en-GB" | "en-US" | undefined;
  /** "igtree" checks with the paper's trees alone. */
  method?: "default" | "igtree" | undefined;
}

/** A word that may stand in a place. */
export interface Prediction {
  /** The word, in the case that fits there. */
  word: string;
  probability: number;
  /** The typed text that it takes the place of. It is empty unless a word is being completed. */
  replaces: string;
}

/** Several words that may come next. */
export interface Phrase {
  /** The words, with spaces between. */
  text: string;
  /** How likely it is that all of them are right. */
  probability: number;
  /** The typed text that it takes the place of. It is empty unless a word is being completed. */
  replaces: string;
}

export interface PhraseOptions {
  /** Finishes the last word of the context, and does not follow it. */
  complete?: boolean | undefined;
  /** Offers offensive words too. */
  offensive?: boolean | undefined;
  /** Draws on what the writer has written before, and leaves out their blocked words. */
  history?: History | undefined;
}

export interface PredictOptions extends PhraseOptions {
  /** The most words to give. It is 5 by default. */
  top?: number | undefined;
  /** The only answers allowed. */
  among?: readonly string[] | undefined;
  /** Offers punctuation and numbers too. */
  punctuation?: boolean | undefined;
  /** Whether `___` is a blank to fill, as it is by default, or only text. */
  blank?: boolean | undefined;
}

export interface OpenOptions {
  /** Where `motjuste/motjuste.wasm` is, if your bundler does not copy it beside the script. */
  wasm?: string | URL | undefined;
}

export interface EnglishOptions extends OpenOptions {
  /** Where `motjuste/english.model` is, if your bundler does not copy it beside the script. */
  model?: string | URL | undefined;
  /** Is called with how many of the model's bytes have arrived. */
  onProgress?: ((progress: { loaded: number; total: number }) => void) | undefined;
}

/** All that was learned of a language. Its methods throw an `Error` for a bad argument. */
export class Model {
  private constructor();
  /** Loads the English model that comes with the package. */
  static english(options?: EnglishOptions): Promise<Model>;
  /** Reads a model from the bytes of its file. It rejects if they are no model. */
  static open(bytes: ArrayBuffer | ArrayBufferView, options?: OpenOptions): Promise<Model>;
  /** The language's tag, if training was told it. */
  readonly language: string | null;
  /**
   * The wrong words in a text, in order. The work on the last text is kept, so checking it again
   * after an edit, with the same options, is many times faster.
   */
  check(text: string, options?: CheckOptions): Finding[];
  /** As `check`, and also says what was not checked. */
  report(text: string, options?: CheckOptions): Report;
  /** A text after its sure corrections. */
  fix(text: string, options?: CheckOptions): string;
  /** The likeliest words after `context`, or in its blank (`___`), best first. */
  predict(context: string, options?: PredictOptions): Prediction[];
  /** The likeliest ways to finish the last word of `context`, best first. A slip in it is forgiven. */
  complete(context: string, options?: Omit<PredictOptions, "complete">): Prediction[];
  /** Two words or more that follow `context`, if they are likelier right than not. */
  phrase(context: string, options?: PhraseOptions): Phrase | null;
  /** Gives its memory back now, and not when the garbage collector gets to it. */
  free(): void;
}

/**
 * What a writer has written, and the words that they never want offered. It is only in memory:
 * store what `toString` gives, and hand that to `History.open` the next time.
 */
export class History {
  private constructor();
  /** Reads the text of a history's file. Without one, the history is empty. */
  static open(text?: string | null, options?: OpenOptions): Promise<History>;
  /** Remembers a text. Each repeat counts. */
  remember(text: string): void;
  /** Drops every sentence that has a word or phrase, and gives their number. */
  forget(phrase: string): number;
  /** Never offers a word. */
  block(word: string): void;
  /** Offers a blocked word again. */
  unblock(word: string): void;
  /** The remembered texts, the oldest first. */
  texts(): string[];
  /** The blocked words. */
  blocked(): string[];
  /** The text of its file, which `motjuste predict --history` reads too. */
  toString(): string;
  /** Gives its memory back now, and not when the garbage collector gets to it. */
  free(): void;
}
