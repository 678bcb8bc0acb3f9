"""Time and memory."""

import random
import re
import subprocess
import time
from pathlib import Path
from string import ascii_lowercase

from harness import ROOT, Argument, Bench, median, row, run, table
from peers import PEERS

TOKEN = re.compile(r"\w+(?:['’.,-]\w+)*|\S")


def windows(tokens: list[str]) -> str:
    padded = ["_"] * 7 + tokens + ["_"] * 7
    return "".join(
        " ".join([*padded[at : at + 7], *padded[at + 8 : at + 15], padded[at + 7]]) + "\n" for at in range(len(tokens))
    )


def found(pattern: str, text: str) -> str:
    return str(re.findall(pattern, text)[-1])


def against_timbl(bench: Bench) -> None:
    tokens = TOKEN.findall(bench.unpacked("test/reuters.txt.zst").read_text(encoding="utf-8"))
    train, test, ours, theirs = (bench.work / name for name in ("train", "test", "ours", "theirs"))
    for path, part in (train, tokens[-1_100_000:-100_000]), (test, tokens[-100_000:]):
        path.write_text(" ".join(part), encoding="utf-8")
        path.with_suffix(".rows").write_text(windows(part), encoding="utf-8")
    timbl = median(
        3,
        "timbl",
        "-a1",
        "-w2",
        "-F",
        "Columns",
        "-f",
        train.with_suffix(".rows"),
        "-t",
        test.with_suffix(".rows"),
        "-o",
        theirs,
    )
    words = [
        str(bench.motjuste),
        "experiment",
        "words",
        f"--train={train}",
        f"--test={test}",
        "--pretokenized",
        "--format=json",
    ]
    whole, single = median(9, *words), run(*words, "--threads=1", "--predictions", ours).json()[0]
    answers = [[line.split()[-1] for line in path.read_text(encoding="utf-8").splitlines()] for path in (ours, theirs)]
    order = [int(column) for column in found(r"Feature Permutation[^<]*<([^>]*)>", timbl.output).split(",")]
    rates = single["predictions_per_second"], float(found(r"\(([\d.]+) p/s\)", timbl.output))

    table("1,000,000 Reuters tokens, then 100,000 predictions", "", "motjuste", "TiMBL", "")
    row(
        "Whole run",
        whole,
        timbl,
        f"{timbl.seconds / whole.seconds:.0f} × the speed, 1/{timbl.peak_bytes / whole.peak_bytes:.0f} of the memory",
    )
    row("Predictions a second, one core", *(f"{rate:,.0f}" for rate in rates), f"{rates[0] / rates[1]:.0f} ×")
    row("Nodes", single["nodes"], found(r"InstanceBase = (\d+)", timbl.output), "")
    row("Same feature order", "", "", single["order"] == [column - 8 if column < 8 else column - 7 for column in order])
    row("Same answers", "", "", f"{sum(a == b for a, b in zip(*answers, strict=True)):,} of {len(answers[0]):,}")


def scale(bench: Bench) -> None:
    tokens, paths = [], {size: bench.work / f"{size}M" for size in (3, 30)}
    for name in sorted((bench.data / "en").glob("wikipedia*.zst")):
        tokens += TOKEN.findall(run("zstd", "-dc", name).output)
    for size, path in paths.items():
        part = tokens[-size * 1_000_000 - 100_000 :]
        path.write_text("\n".join(" ".join(part[at : at + 50]) for at in range(0, len(part), 50)), encoding="utf-8")
    table("The all-words tree, from reading to testing", "Tokens", "Threads", "Whole run", "Bytes a token")
    for size, threads in (3, 2), (30, 2), (30, 1):
        done = median(
            3,
            bench.motjuste,
            "experiment",
            "words",
            "--train",
            paths[size],
            "--pretokenized",
            "--threads",
            threads,
            "--format=json",
        )
        instances = done.json()[0]["instances"]
        row(f"{instances:,}", threads, done, f"{done.peak_bytes / instances:.1f}")


def training(bench: Bench) -> None:
    table("Training the reference model", "Flags", "Whole run", "File")
    for flags, name in ([], "reference"), (["--quick"], "quick"):
        path = bench.work / f"{name}.model"
        row(" ".join(flags), bench.train_reference(path, *flags), f"{path.stat().st_size / 1e6:,.0f} MB")


def checking(bench: Bench) -> None:
    """With the first release beside it, if a binary of that is given."""
    binaries = {"now": bench.motjuste} | ({"the first release": bench.release} if bench.release else {})
    docs, brown = (bench.unpacked(name) for name in ("errors/docs_clean_dev.txt.zst", "test/brown.txt.zst"))
    text, rng = docs.read_text(encoding="utf-8"), random.Random(0)
    paragraphs, folder = text.split("\n\n"), bench.work / "folder"
    folder.mkdir(exist_ok=True)
    for at in range(0, len(paragraphs), 50):
        (folder / f"{at}.txt").write_text("\n\n".join(paragraphs[at : at + 50]), encoding="utf-8")
    page, prose, unknown, contexts = (bench.work / f"{name}.txt" for name in ("page", "prose", "unknown", "contexts"))
    page.write_text(" ".join(text.split(" ")[:500]), encoding="utf-8")
    prose.write_text(text[:1_000_000], encoding="utf-8")
    unknown.write_text("".join(rng.choices(ascii_lowercase + "    ", k=1_000_000)), encoding="utf-8")
    contexts.write_text("".join(one[: len(one) // 2].rsplit(" ", 1)[0] + "\n" for one in paragraphs), encoding="utf-8")

    def each(times: int, *arguments: Argument) -> list[float]:
        return [median(times, binary, *arguments).seconds for binary in binaries.values()]

    table("The built-in model", "", *binaries)
    check = ["check", "--format=json", "--threads=1"]
    for path in docs, brown:
        words = len(path.read_text(encoding="utf-8").split())
        row(f"Words a second, one core, {path.stem}", *(f"{words / one:,.0f}" for one in each(5, *check, path)))
    pairs = zip(each(1, *check, folder), each(1, "check", "--format=json", "--threads=2", folder), strict=True)
    row("Two threads against one, on a folder", *(f"{one / two:.2f} ×" for one, two in pairs))
    row("500 words, start to exit", *(f"{1000 * one:.1f} ms" for one in each(21, "check", page)))
    if bench.release:
        # The release takes minutes over this.
        del binaries["the first release"]
    row("A megabyte of unknown words against prose", f"{each(1, *check, unknown)[0] / each(1, *check, prose)[0]:.2f} ×")
    predicting = [
        run(binary, "predict", "--top=3", stdin=contexts) for binary in (bench.motjuste, bench.release) if binary
    ]
    row("A top-3 prediction", *(f"{1e6 * one.seconds / len(paragraphs):.0f} µs" for one in predicting))

    table("The peers, on every tenth paragraph of the documentation", "Checker", "Words a second")
    for name, peer in PEERS.items():
        some, started = paragraphs[::10], time.perf_counter()
        list(peer(bench, some))
        row(name, f"{len(' '.join(some).split()) / (time.perf_counter() - started):,.0f}")


def resident(process: int) -> str:
    return found(r"RssAnon:\s*(\d+ kB)", Path(f"/proc/{process}/status").read_text(encoding="utf-8"))


def latency(bench: Bench) -> None:
    text, script = bench.unpacked("test/brown.txt.zst").read_text(encoding="utf-8"), bench.work / "load.lua"
    table("Latency", "What", "Result")
    cold = median(31, bench.motjuste, "predict", "--model", bench.reference(), "as soon as")
    row("`predict`, reference model, start to exit", f"{1000 * cold.seconds:.1f} ms")

    words = re.findall(r"[A-Za-z]+", text)
    contexts = ",".join(f'"{" ".join(words[at : at + 12])}"' for at in range(0, 500_000, 25))
    script.write_text(
        f"local contexts, turn = {{{contexts}}}, 0\nfunction request() turn = turn % #contexts + 1\n"
        """return wrk.format("POST", nil, nil, '{"top":3,"context":"' .. contexts[turn] .. '"}') end""",
        encoding="utf-8",
    )
    command = [str(bench.motjuste), "serve", "--port=0", f"--model={bench.reference()}"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=ROOT) as server:
        try:
            address = server.stderr.readline().split()[-1] if server.stderr else ""
            for turn in "first", "second":
                load = run("wrk", "-t1", "-c16", "-d10s", "--latency", "-s", script, f"{address}/v1/predict").output
                rate, slowest = float(found(r"Requests/sec:\s*(\S+)", load)), found(r"99%\s+(\S+)", load)
                refused = ", some refused" if "Non-2xx" in load else ""
                row(
                    f"The server under `wrk`, {turn} 10 s",
                    f"{rate:,.0f} a second, p99 {slowest}, heap {resident(server.pid)}{refused}",
                )
        finally:
            server.terminate()
