// Starts `motjuste lsp`. Findings, fixes and completions all come from that server.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { promisify } from "node:util";

import { commands, type ExtensionContext, type LogOutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** The settings that a running server cannot take in. */
const READ_AT_START = ["motjuste.path", "motjuste.arguments", "motjuste.completion"];

let client: LanguageClient | undefined;
/** Starting and stopping take turns, so that there is never more than one server. */
let lastTurn = Promise.resolve();

/** What keeps the server from starting, if anything does. Its help is printed only if the arguments are right. */
async function obstacle(command: string, args: string[], cwd: string | undefined): Promise<string | undefined> {
  try {
    await promisify(execFile)(command, [...args, "--help"], { cwd, timeout: 30_000 });
    return undefined;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === "ENOENT") {
      return (
        `The program "${command}" was not found. Put the motjuste binary of a release on your PATH, or run ` +
        '"cargo install --locked --path ." in its source folder. If you have it already, set motjuste.path.'
      );
    }
    return `"${[command, ...args].join(" ")}" cannot be run: ${stderr?.split("\n")[0] || message}`;
  }
}

async function report(problem: string): Promise<void> {
  const choice = await window.showErrorMessage(problem, "Open Settings", "Try Again");
  if (choice === "Open Settings") {
    await commands.executeCommand("workbench.action.openSettings", "motjuste");
  } else if (choice === "Try Again") {
    await commands.executeCommand("motjuste.restart");
  }
}

async function start(outputChannel: LogOutputChannel): Promise<void> {
  const settings = workspace.getConfiguration("motjuste");
  const command = (settings.get<string>("path") || "motjuste").replace(/^~(?=[/\\])/, homedir);
  const args = ["lsp", ...settings.get<string[]>("arguments", [])];
  const cwd = workspace.workspaceFolders?.[0]?.uri.fsPath;
  const problem = await obstacle(command, args, cwd);
  if (problem !== undefined) {
    void report(problem);
    return;
  }
  client = new LanguageClient(
    "motjuste",
    { command, args, options: { cwd } },
    {
      // The server knows which kinds of file it can read.
      documentSelector: [{ scheme: "file" }, { scheme: "untitled" }, { scheme: "vscode-notebook-cell" }],
      initializationOptions: () => workspace.getConfiguration().get("motjuste"),
      outputChannel,
    },
  );
  await client.start();
}

async function stop(): Promise<void> {
  const last = client;
  client = undefined;
  if (last?.isRunning()) {
    await last.dispose();
  }
}

export function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("motjuste", { log: true });
  const note = (error: unknown): void => {
    log.error(String(error));
  };
  const restart = (): Promise<void> =>
    (lastTurn = lastTurn
      .then(stop)
      .catch(note)
      .then(() => start(log))
      .catch(note));
  context.subscriptions.push(
    log,
    commands.registerCommand("motjuste.restart", restart),
    workspace.onDidChangeConfiguration((change) => {
      if (READ_AT_START.some((name) => change.affectsConfiguration(name))) {
        void restart();
      } else if (change.affectsConfiguration("motjuste")) {
        // The server then asks for the new values.
        client?.sendNotification("workspace/didChangeConfiguration", { settings: null }).catch(note);
      }
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastTurn.then(stop);
}
