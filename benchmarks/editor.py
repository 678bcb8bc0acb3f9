"""The language server's time and memory, from the side of an editor."""

import json
import random
import re
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any

from harness import Bench, row, table


def send(pipe: IO[bytes], method: str, params: dict[str, Any]) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode()
    pipe.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    pipe.flush()


def await_diagnostics(pipe: IO[bytes], version: int) -> None:
    while True:
        length = int(pipe.readline().split()[1])
        if json.loads(pipe.read(length + 2))["params"].get("version") == version:
            return


def edits(bench: Bench) -> None:
    paragraphs: list[str] = []
    for text in bench.lines("errors/docs_clean_dev.txt.zst"):
        if sum(len(one.split()) for one in paragraphs) < 20_000:
            paragraphs.append(text)
        else:
            break
    rng, seconds, uri = random.Random(0), [], "untitled:a"
    with subprocess.Popen([bench.motjuste, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        item = {"uri": uri, "languageId": "markdown", "version": 0, "text": "\n\n".join(paragraphs)}
        send(server.stdin, "textDocument/didOpen", {"textDocument": item})
        await_diagnostics(server.stdout, 0)
        line = column = 0
        for version in range(1, 10_001):
            # A letter is typed somewhere, and then taken back.
            if is_typing := version % 2:
                line = rng.randrange(len(paragraphs))
                column = rng.randrange(len(paragraphs[line]))
            start, end = ({"line": 2 * line, "character": at} for at in (column, column + 1 - is_typing))
            change = {"range": {"start": start, "end": end}, "text": "e" * is_typing}
            started = time.perf_counter()
            document = {"uri": uri, "version": version}
            send(server.stdin, "textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
            await_diagnostics(server.stdout, version)
            seconds.append(time.perf_counter() - started)
        peak = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text(encoding="utf-8"))[0]
    table("10,000 edits of a 20,000-word document", "Measure", "Result")
    row("From an edit to its diagnostics, median", f"{1000 * statistics.median(seconds):.1f} ms")
    row("Peak memory", f"{int(peak) * 1024 / 1e6:.0f} MB")
