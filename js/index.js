// The npm package: it loads the compiled module, and checks each argument before that sees it.
// index.d.ts documents the API.

/** @import * as api from "./index.js" */

import ENGLISH_BYTES from "./dist/english-bytes.js";
import * as compiled from "./dist/motjuste.js";

/**
 * The bytes at an address, which in Node may be that of a file.
 * @param {string | URL} address
 * @param {(loaded: number) => void} [onProgress]
 */
async function read(address, onProgress) {
  const url = new URL(address, globalThis.location?.href);
  // An import would make bundlers look for this module.
  const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (files && url.protocol === "file:") return files.readFile(url);

  const response = await fetch(url);
  if (!response.ok || !response.body) throw new Error(`${url}: the server answered ${response.status}`);
  // Many servers answer for a missing file with their first page.
  if (response.headers.get("content-type")?.startsWith("text/html")) throw new Error(`${url}: it is a web page`);
  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, output) {
      loaded += chunk.length;
      onProgress?.(loaded);
      output.enqueue(chunk);
    },
  });
  return new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
}

/** @type {Promise<unknown> | undefined} */
let started;

/**
 * Loads the compiled module once. After a failure, the next call tries again.
 * @param {api.OpenOptions} options
 */
async function start({ wasm }) {
  started ??= read(wasm ?? new URL("./dist/motjuste.wasm", import.meta.url))
    .then((bytes) => WebAssembly.compile(bytes))
    .then((module) => compiled.initSync({ module }))
    .catch((error) => {
      started = undefined;
      throw error;
    });
  await started;
}

/**
 * @param {unknown} value
 * @param {string} name what to call it if it is no string
 */
function string(value, name) {
  if (typeof value !== "string") throw new TypeError(`the ${name} must be a string`);
  return value;
}

/** A check can take 50 times the memory of its text, and WebAssembly has 4 GB at most. */
const MOST_UNITS = 16e6;

/** @param {unknown} value */
function checkable(value) {
  const text = string(value, "text");
  if (text.length > MOST_UNITS) throw new RangeError(`the text is over the limit of ${MOST_UNITS / 1e6} million characters`);
  return text;
}

/**
 * @template T
 * @param {T} options
 */
function object(options) {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("the options must be an object");
  }
  return options;
}

/**
 * Options as JSON. A lone surrogate in them becomes U+FFFD, as it does in a text.
 * @param {object} options
 */
function json(options) {
  return JSON.stringify(object(options), (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
}

/**
 * The compiled part of a model or a history, unless it was freed.
 * @template T
 * @param {T | undefined} part
 */
function unfreed(part) {
  if (!part) throw new Error("it was used after free()");
  return part;
}

/** @type {(history: unknown) => compiled.History | undefined} */
let share;

/** @implements {api.History} */
export class History {
  /** @type {compiled.History | undefined} */
  #compiled;

  static {
    share = (history) => {
      if (history === undefined) return undefined;
      if (!(history instanceof History)) throw new TypeError("the history must be a History");
      return unfreed(history.#compiled).share();
    };
  }

  /** @param {compiled.History} part */
  constructor(part) {
    if (!(part instanceof compiled.History)) throw new TypeError("use await History.open() to make a history");
    this.#compiled = part;
  }

  /** @type {typeof api.History.open} */
  static async open(text, options = {}) {
    await start(object(options));
    return new History(new compiled.History(string(text ?? "", "text")));
  }

  /** @param {string} text */
  remember(text) {
    unfreed(this.#compiled).remember(string(text, "text"));
  }

  /** @param {string} phrase */
  forget(phrase) {
    return unfreed(this.#compiled).forget(string(phrase, "phrase"));
  }

  /** @param {string} word */
  block(word) {
    unfreed(this.#compiled).block(string(word, "word"));
  }

  /** @param {string} word */
  unblock(word) {
    unfreed(this.#compiled).unblock(string(word, "word"));
  }

  texts() {
    return unfreed(this.#compiled).texts();
  }

  blocked() {
    return unfreed(this.#compiled).blocked();
  }

  toString() {
    return unfreed(this.#compiled).text();
  }

  free() {
    this.#compiled?.free();
    this.#compiled = undefined;
  }
}

/** @implements {api.Model} */
export class Model {
  /** @type {compiled.Model | undefined} */
  #compiled;

  /** @param {compiled.Model} part */
  constructor(part) {
    if (!(part instanceof compiled.Model)) throw new TypeError("use await Model.english() or Model.open(bytes)");
    this.#compiled = part;
    this.language = part.language() ?? null;
  }

  /** @type {typeof api.Model.english} */
  static async english(options = {}) {
    const { model = new URL("./dist/english.model", import.meta.url), onProgress } = object(options);
    const total = ENGLISH_BYTES;
    const reading = read(model, (loaded) => loaded < total && onProgress?.({ loaded, total }));
    const [bytes] = await Promise.all([reading, start(options)]);
    onProgress?.({ loaded: total, total });
    return Model.open(bytes);
  }

  /** @type {typeof api.Model.open} */
  static async open(bytes, options = {}) {
    const view = bytes instanceof ArrayBuffer ? new DataView(bytes) : bytes;
    if (!ArrayBuffer.isView(view)) throw new TypeError("the model must be a Uint8Array or an ArrayBuffer");
    await start(object(options));
    return new Model(new compiled.Model(new Uint8Array(view.buffer, view.byteOffset, view.byteLength)));
  }

  /** @type {api.Model["check"]} */
  check(text, options) {
    return this.report(text, options).findings;
  }

  /** @type {api.Model["report"]} */
  report(text, options = {}) {
    /** @type {api.Report} */
    const report = JSON.parse(unfreed(this.#compiled).report(checkable(text), json(options)));
    for (const finding of report.findings) finding.word = text.slice(finding.start, finding.end);
    return report;
  }

  /** @type {api.Model["fix"]} */
  fix(text, options = {}) {
    const fixed = unfreed(this.#compiled).fix(checkable(text), json(options));
    // Each lone surrogate was read as U+FFFD, and is put back.
    const originals = text.matchAll(/[\p{Surrogate}\uFFFD]/gu);
    return fixed.replaceAll("\uFFFD", (read) => originals.next().value?.[0] ?? read);
  }

  /** @type {api.Model["predict"]} */
  predict(context, options = {}) {
    /** @type {[api.Prediction[], string]} */
    const [words, replaces] = this.#ask("predict", context, options);
    return words.map((word) => ({ ...word, replaces }));
  }

  /** @type {api.Model["complete"]} */
  complete(context, options = {}) {
    return this.predict(context, { ...object(options), complete: true });
  }

  /** @type {api.Model["phrase"]} */
  phrase(context, options = {}) {
    /** @type {[api.Phrase | null, string]} */
    const [phrase, replaces] = this.#ask("phrase", context, options);
    return phrase && { ...phrase, replaces };
  }

  /**
   * @param {"predict" | "phrase"} method
   * @param {string} context
   * @param {api.PredictOptions} options
   */
  #ask(method, context, options) {
    const { history, ...others } = object(options);
    return JSON.parse(unfreed(this.#compiled)[method](string(context, "context"), json(others), share(history)));
  }

  free() {
    this.#compiled?.free();
    this.#compiled = undefined;
  }
}
