// The back end of the static page: a worker that runs the package, and a history in the browser's storage.

import { type Backend, type Memory, Outage } from "./backend.ts";
import { sentence } from "./wording.ts";
import type { Call, Methods, Progress, Reply } from "./worker.ts";

/** The key of the history in the browser's storage. The value is the text of a history's file. */
const HISTORY = "motjuste-history";

type Caller = <Name extends keyof Methods>(
  method: Name,
  ...values: Parameters<Methods[Name]>
) => Promise<Awaited<ReturnType<Methods[Name]>>>;

function startWorker(onProgress: (share: number | null) => void): Caller {
  // A worker from a blob is bound by the page's policy. One from a file is bound only by its own headers.
  const script = `import ${JSON.stringify(new URL("worker.js", location.href))}`;
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })), { type: "module" });
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  let isBroken = false;
  const fail = (id: number) =>
    waiting.get(id)?.({ id, problem: "the checker could not start; reload the page to try again", isOutage: false });

  worker.onmessage = ({ data }: MessageEvent<Reply | Progress>) =>
    "progress" in data ? onProgress(data.progress) : waiting.get(data.id)?.(data);
  worker.onerror = () => {
    isBroken = true;
    onProgress(null);
    for (const id of waiting.keys()) fail(id);
  };
  return (method, ...values) =>
    new Promise((resolve, reject) => {
      const id = ++lastId;
      waiting.set(id, (reply) => {
        waiting.delete(id);
        if ("result" in reply) resolve(reply.result as never);
        else reject(new (reply.isOutage ? Outage : Error)(sentence(reply.problem)));
      });
      if (isBroken) fail(id);
      else worker.postMessage({ id, method, values } satisfies Call);
    });
}

/** The storage has the true history, since other tabs change it too. It throws if the browser allows none. */
function storedMemory(call: Caller): Memory {
  const stored = () => localStorage.getItem(HISTORY);
  let last: Promise<unknown> = call("useHistory", stored()).catch(() => {});
  /** Does some work after all that was asked before it. */
  function inTurn(work: () => Promise<void>): Promise<void> {
    const done = last.then(work);
    last = done.catch(() => {});
    return done;
  }
  async function change(how: "remember" | "forget", words: string): Promise<void> {
    const before = stored();
    const after = await call("changeHistory", before, how, words);
    if (stored() !== before) return change(how, words);
    localStorage.setItem(HISTORY, after);
  }
  addEventListener("storage", () => inTurn(() => call("useHistory", stored()).catch(() => {})));
  return {
    remember: (text) => inTurn(() => change("remember", text)),
    forget: (phrase) => inTurn(() => change("forget", phrase)),
    forgetAll() {
      // This must work even if the worker does not. A change that is under way may store it once more.
      localStorage.removeItem(HISTORY);
      return inTurn(async () => {
        localStorage.removeItem(HISTORY);
        await call("useHistory", null).catch(() => {});
      });
    },
  };
}

export function local(onProgress: (share: number | null) => void): Backend {
  const call = startWorker(onProgress);
  return {
    about: {
      privacy: "All of this runs in your browser. Your text is sent nowhere.",
      memory: "Predictions can learn from the sentences that you write here. Those are kept in this browser alone.",
      model: "For another language or your own field, train a model with motjuste and drop its file here.",
    },
    check: (text) => call("check", text),
    predict: (context) => call("predict", context),
    useModel: (file) => call("useModel", file),
    memory: async () => storedMemory(call),
  };
}
