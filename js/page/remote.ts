// The back end that calls the HTTP API of `motjuste serve`.

import { type Backend, type Finding, Outage, type Prediction, WORDS_ON_OFFER } from "./backend.ts";

/** A finding as the server gives it. Lines and columns count from 1, and columns count code points. */
interface Located extends Omit<Finding, "start" | "end" | "evidence"> {
  line: number;
  column: number;
  explanation?: Finding["evidence"];
}

interface Answer {
  words?: { word: string; probability: number }[];
  phrase?: { text: string; probability: number } | null;
  replaces: string;
}

/** How long the server may take to answer, in milliseconds. */
const PATIENCE = 5000;
/** A second opinion makes a check slow, so its time follows that of the last one, up to this. */
const MOST_PATIENCE = 600_000;

async function call<Reply>(route: string, request?: object, patience = PATIENCE): Promise<Reply> {
  // The server refuses half of a surrogate pair. Its stand-in is as long, so the offsets hold.
  const wellFormed = (_: string, value: unknown) =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
  const options = request && { method: "POST", body: JSON.stringify(request, wellFormed) };
  const response = await fetch(route, { ...options, signal: AbortSignal.timeout(patience) }).catch(() => undefined);
  // A proxy's page of error is no JSON.
  const reply = await response?.json().catch(() => undefined);
  if (response?.ok && reply) return reply;
  if (response?.status === 413) throw new Error("The text is too long for this server.");
  if (typeof reply?.error !== "string") throw new Outage("There is no answer from the server.");
  throw new (response?.status === 400 ? Error : Outage)(`The server says: ${reply.error}.`);
}

/** Gives findings, which come in order, their offsets in the text. */
function withOffsets(findings: Located[], text: string): Finding[] {
  let [start, line, column] = [0, 1, 1];
  return findings.map((finding) => {
    for (; line < finding.line; line++) [start, column] = [text.indexOf("\n", start) + 1, 1];
    for (; column < finding.column; column++) start += (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
    return { ...finding, start, end: start + finding.word.length, evidence: finding.explanation ?? null };
  });
}

export function remote(): Backend {
  let patience = PATIENCE;
  const change = (request: object) => call<void>("v1/history", request);
  return {
    about: {
      privacy: "Your text goes to the motjuste server that gave you this page, and nowhere else.",
      memory:
        "A server that is started with --history FILE predicts from that file, for all who use the server. " +
        "Deleting the file forgets everything.",
      model: "The server’s models check the text. To use one of your own, start it with --model FILE.",
    },

    async check(text) {
      const began = performance.now();
      type Reply = { findings: Located[]; notices?: string[] };
      const reply = await call<Reply>("v1/check", { text, explain: true }, patience).finally(() => {
        patience = Math.min(Math.max(PATIENCE, 2 * Math.ceil(performance.now() - began)), MOST_PATIENCE);
      });
      return { findings: withOffsets(reply.findings, text), notices: reply.notices ?? [] };
    },

    async predict(context) {
      const ask = (options: object) => call<Answer>("v1/predict", { context, complete: true, blank: false, ...options });
      const answers = await Promise.all([ask({ phrase: true }), ask({ top: WORDS_ON_OFFER })]);
      return answers.flatMap(({ words = [], phrase, replaces }): Prediction[] => [
        ...words.map(({ word, probability }) => ({ text: word, replaces, probability })),
        ...(phrase ? [{ ...phrase, replaces }] : []),
      ]);
    },

    async memory() {
      const { history } = await call<{ history: boolean }>("health", undefined, MOST_PATIENCE);
      return history ? { remember: (remember) => change({ remember }), forget: (forget) => change({ forget }) } : undefined;
    },
  };
}
