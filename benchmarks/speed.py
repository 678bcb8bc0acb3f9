"""Time and memory."""

import random
import re
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_lowercase

from harness import Bench, median, race, row, run, table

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
    """The built-in model, with each earlier binary beside it."""
    binaries = [bench.motjuste, *bench.earlier]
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

    def beside(name: str, form: str, figures: list[float]) -> None:
        now, *earlier = figures
        row(name, form.format(now), *(f"{form.format(one)}; now {now / one:.2f} × that" for one in earlier))

    table("The built-in model", "", "Now", *(binary.name for binary in bench.earlier))
    check = ["check", "--format=json", "--threads=1"]
    for path, times in (docs, 9), (brown, 3):
        words = len(path.read_text(encoding="utf-8").split())
        seconds = race(times, binaries, *check, path)
        beside(f"Words a second, one core, {path.stem}", "{:,.0f}", [words / one for one in seconds])
    beside("500 words, start to exit", "{:.1f} ms", [1000 * one for one in race(101, binaries, "check", page)])
    seconds = race(9, binaries, "predict", "--top=3", stdin=contexts)
    beside("A top-3 prediction", "{:.1f} µs", [1e6 * one / len(paragraphs) for one in seconds])
    script = requests(bench)
    rounds = [[served(binary, script, 3) for binary in binaries] for _ in range(3)]
    beside("Predictions served a second", "{:,.0f}", [statistics.median(own) for own in zip(*rounds, strict=True)])

    one, two = (race(3, binaries[:1], *check[:2], f"--threads={threads}", folder)[0] for threads in (1, 2))
    row("Two threads against one, on a folder", f"{one / two:.2f} ×")
    slow, usual = (race(1, binaries[:1], *check, path)[0] for path in (unknown, prose))
    row("A megabyte of unknown words against prose", f"{slow / usual:.2f} ×")


def opinion(bench: Bench) -> None:
    """What a second opinion costs, from start to exit. Harper runs in a Python of its own."""
    words = bench.unpacked("errors/docs_clean_dev.txt.zst").read_text(encoding="utf-8").split(" ")
    page, long = bench.work / "page.txt", bench.work / "long.txt"
    page.write_text(" ".join(words[:500]), encoding="utf-8")
    long.write_text(" ".join(words[:30_000]), encoding="utf-8")
    lint = (
        "import harper, sys; linter = harper.Linter()\n"
        "for text in open(sys.argv[1], encoding='utf-8').read().split('\\n\\n'):"
        " linter.lint(text, language=harper.Language.MARKDOWN)"
    )
    check = [str(bench.motjuste), "check", "--format=json", "--threads=1"]
    commands = {
        "Built-in": check,
        "With a second opinion": [*check, bench.second_opinion or "--second-opinion"],
        "Harper": [sys.executable, "-c", lint],
    }
    count = len(long.read_text(encoding="utf-8").split())
    table(f"{count:,} words on one core, and a page", "", "Words a second", "Peak memory", "500 words")
    for name, command in commands.items():
        # The page comes first, since a first run may download the model.
        short, whole = median(5, *command, page), run(*command, long)
        memory = f"{whole.peak_bytes / 1e6:,.0f} MB"
        row(name, f"{count / whole.seconds:,.0f}", memory, f"{1000 * short.seconds:,.0f} ms")


def resident(process: int) -> str:
    return found(r"RssAnon:\s*(\d+ kB)", Path(f"/proc/{process}/status").read_text(encoding="utf-8"))


def requests(bench: Bench) -> Path:
    """A script for `wrk` that asks for top-3 predictions."""
    words = re.findall(r"[A-Za-z]+", " ".join(bench.lines("test/brown.txt.zst")))
    contexts = ",".join(f'"{" ".join(words[at : at + 12])}"' for at in range(0, 500_000, 25))
    script = bench.work / "load.lua"
    script.write_text(
        f"local contexts, turn = {{{contexts}}}, 0\nfunction request() turn = turn % #contexts + 1\n"
        """return wrk.format("POST", nil, nil, '{"top":3,"context":"' .. contexts[turn] .. '"}') end""",
        encoding="utf-8",
    )
    return script


@contextmanager
def serving(binary: Path, *flags: str) -> Iterator[tuple[int, str]]:
    """The process and the address of a server."""
    with subprocess.Popen([binary, "serve", "--port=0", *flags], stderr=subprocess.PIPE, text=True) as server:
        try:
            yield server.pid, found(r"http://[\d.:]+", server.stderr.readline() if server.stderr else "")
        finally:
            server.terminate()


def load(address: str, script: Path, seconds: int) -> tuple[float, str]:
    """The answers a second, and the time that all but one in a hundred took."""
    output = run("wrk", "-t1", "-c16", f"-d{seconds}s", "--latency", "-s", script, f"{address}/v1/predict").output
    if "Non-2xx" in output:
        sys.exit(f"the server refused some requests:\n{output}")
    return float(found(r"Requests/sec:\s*(\S+)", output)), found(r"99%\s+(\S+)", output)


def served(binary: Path, script: Path, seconds: int) -> float:
    with serving(binary) as (_, address):
        return load(address, script, seconds)[0]


def latency(bench: Bench) -> None:
    table("Latency", "What", "Result")
    cold = median(31, bench.motjuste, "predict", "--model", bench.reference(), "as soon as")
    row("`predict`, reference model, start to exit", f"{1000 * cold.seconds:.1f} ms")
    script = requests(bench)
    with serving(bench.motjuste, f"--model={bench.reference()}") as (process, address):
        for turn in "first", "second":
            rate, slowest = load(address, script, 10)
            row(
                f"The server under `wrk`, {turn} 10 s", f"{rate:,.0f} a second, p99 {slowest}, heap {resident(process)}"
            )
