// A finding in plain words.

import type { Finding } from "./backend.ts";

const TITLES: Record<Finding["kind"], string> = {
  confusable: "Easily confused",
  "real-word": "Wrong word",
  "non-word": "Misspelling",
  split: "One word, written as two",
  merge: "Two words, written as one",
  missing: "A word is missing",
  extra: "A word too many",
  variant: "Another region’s spelling",
  unknown: "Unknown word",
};

const quoted = (text: string) => `“${text.replace(/\s+/g, " ")}”`;
const times = (count: number) => ["never", "once", "twice"][count] ?? `${count.toLocaleString("en")} times`;

export function title({ kind }: Finding): string {
  return TITLES[kind];
}

/** What is wrong, and how sure the model is of that. */
export function message({ word, suggestions: [best], kind, action, confidence }: Finding): string {
  if (kind === "unknown" || best === undefined) return `The model does not know ${quoted(word)}.`;
  if (kind === "variant") return `${quoted(word)} is spelled ${quoted(best)} here.`;
  const verb = action === "fix" ? "should be" : confidence >= 0.5 ? "should probably be" : "may be a slip for";
  return `${quoted(word)} ${verb} ${quoted(best)}.`;
}

/** The evidence: what the model counted, or else the words that it weighed. */
export function reason({ evidence, suggestions: [best] }: Finding): string {
  if (!evidence || best === undefined) return "";
  const { context, counts, evidence: decider } = evidence;
  // The context is a row of tokens, in which `___` is the word and `*` is any token. Only the word's
  // own sentence is shown.
  const clause = (context.split(/[.!?]/).find((part) => part.includes("___")) ?? "")
    .replaceAll("*", "…")
    .replace(/^[,;: ]+| (?=[,;:])|[,;: ]+$/g, "");
  const around = (word: string) => quoted(clause.replace("___", () => word));
  if (counts.length > 0 && clause) {
    const seen = counts.slice(0, 2).map(([word, count]) => `${around(word)} ${times(count)}`);
    const source = decider === "own-text" ? "Your own text has" : "The model has read";
    return `${source} ${seen.reverse().join(", and ")}.`;
  }
  // Only a server has a second opinion.
  const judge = (decider as string) === "second-opinion" ? "The second opinion" : "The model";
  if (!/[\p{L}\p{N}]/u.test(clause)) return `${judge} finds ${quoted(best)} likelier here.`;
  return `${judge} goes by the words around it: ${around("___")}.`;
}

/** A message of the library's, such as "it is in another language", as a sentence. */
export function sentence(clause: string): string {
  return clause.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, ".");
}
