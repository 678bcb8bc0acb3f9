"""Measures what docs/adopting.md reports: how well a baseline holds, and what each aid costs.

Times are processor time, of the command and of all that it starts.
"""

import argparse
import json
import os
import random
import resource
import shutil
import subprocess
import tempfile
import textwrap
from collections.abc import Callable
from pathlib import Path

from harness import ROOT, Bench, row, table

SLIP = "Nobody did recieve any of the parcels."
BASELINE = "--baseline=motjuste.baseline"


class Repository:
    """A folder to run the command in, with a cache and settings of its own."""

    def __init__(self, bench: Bench, name: str) -> None:
        self.motjuste, self.path = bench.motjuste, bench.work / name
        self.environment = os.environ | {name: str(bench.work) for name in ("XDG_CACHE_HOME", "XDG_CONFIG_HOME")}

    def write(self, documents: list[list[str]]) -> None:
        for number, paragraphs in enumerate(documents):
            path = self.path / "docs" / str(number // 50) / f"{number}.txt"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("\n\n".join(paragraphs) + "\n", encoding="utf-8")

    def check(self, *flags: str) -> list[str]:
        command = [str(self.motjuste), "check", "--format=json", *flags, "."]
        done = subprocess.run(command, cwd=self.path, env=self.environment, capture_output=True, text=True, check=False)
        if done.returncode > 1:
            raise SystemExit(done.stderr)
        return done.stdout.splitlines()

    def seconds(self, *flags: str) -> float:
        """The least of three runs."""

        def spent() -> float:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime

        def once() -> float:
            before = spent()
            self.check(*flags)
            return spent() - before

        return min(once() for _ in range(3))

    def git(self, *arguments: str) -> None:
        settings = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "gc.auto=0"]
        subprocess.run(["git", *settings, *arguments], cwd=self.path, check=True, capture_output=True)


def in_groups(paragraphs: list[str], size: int) -> list[list[str]]:
    return [paragraphs[start : start + size] for start in range(0, len(paragraphs), size)]


def mistaken(bench: Bench) -> list[str]:
    return [json.loads(line)["text"] for line in bench.lines("errors/docs_more.jsonl")]


def baseline(bench: Bench) -> None:
    """Well-edited documents, each with two paragraphs that have a real mistake."""
    repository, shuffle = Repository(bench, "baseline"), random.Random(1)
    clean = in_groups(bench.lines("errors/docs_clean_dev.txt.zst"), 30)
    documents = [good + bad for good, bad in zip(clean, in_groups(mistaken(bench), 2), strict=False)]
    repository.write(documents)
    recorded = len(repository.check())
    repository.check("--write-baseline=motjuste.baseline")

    def wrapped(paragraph: str) -> str:
        return textwrap.fill(paragraph, 50, break_long_words=False, break_on_hyphens=False)

    edits: dict[str, Callable[[list[str]], list[str]]] = {
        "Every paragraph rewrapped": lambda document: [wrapped(paragraph) for paragraph in document],
        "Every line moved down": lambda document: ["A new first paragraph is here.", *document],
        "The paragraphs shuffled": lambda document: shuffle.sample(document, len(document)),
        "One new slip in each file": lambda document: [*document, SLIP],
    }
    table(f"A baseline of {recorded:,} findings in {len(documents)} files", "Edit", "Findings")
    for name, edit in edits.items():
        repository.write([edit(document) for document in documents])
        row(name, len(repository.check(BASELINE)))


def costs(bench: Bench) -> None:
    """5,000 small files, with enough slips for a baseline of 10,000 entries."""
    repository, paragraphs = Repository(bench, "costs"), bench.lines("errors/docs_clean_dev.txt.zst")
    documents = [
        [paragraphs[number % len(paragraphs)], paragraphs[-1 - number % len(paragraphs)]] for number in range(5000)
    ]
    table("Processor time on 5,000 files", "Run", "Seconds", "Of a plain run")

    def report(name: str, seconds: float, plain: float) -> None:
        row(name, f"{seconds:.2f}", f"{seconds / plain:.2f}")

    repository.write(documents)
    for command in (["init"], ["add", "."], ["commit", "--message=first"]):
        repository.git(*command)
    plain = repository.seconds()
    report("Plain", plain, plain)
    repository.write([[*documents[0], SLIP]])
    assert len(repository.check("--since=HEAD")) == 1
    report("`--since`, one line changed", repository.seconds("--since=HEAD"), plain)
    (repository.path / "motjuste.toml").write_text('learn = ["docs"]\n')
    report("`learn`, cached", repository.seconds(), plain)
    (repository.path / "motjuste.toml").unlink()

    repository.write([[SLIP, *document, "It is a seperate matter."] for document in documents])
    repository.check("--write-baseline=motjuste.baseline")
    entries = len((repository.path / "motjuste.baseline").read_text(encoding="utf-8").splitlines()[2:])
    report(f"A baseline of {entries:,} entries", repository.seconds(BASELINE), repository.seconds())


def learning(bench: Bench) -> None:
    """Learns the text that is then checked, mistakes and all."""
    mistakes, clean = bench.data / "errors/docs_more.jsonl", bench.unpacked("errors/docs_clean_dev.txt.zst")
    table("Checking the text that was learned", "Model", "Misspellings mended", "Others mended", "Alarms")
    for text in (mistakes, clean):
        command = [bench.motjuste, "learn", text, "--output", bench.work / f"{text.stem}.model"]
        subprocess.run(list(map(str, command)), check=True, capture_output=True)
    for name, learns in (("Built-in", False), ("After learning", True)):
        own = [[f"--model={bench.work / text.stem}.model"] * learns for text in (mistakes, clean)]
        mended = {score["class"]: score["mended"] for score in bench.experiment("mended", mistakes, *own[0])}
        (alarms,) = bench.experiment("alarms", clean, *own[1])
        rate = alarms["in_context"] + alarms["spelling"]
        row(name, f"{mended['spelling']:.1%}", f"{mended['in-context']:.1%}", f"{rate:.2f}")


def packages(bench: Bench, folders: list[Path]) -> None:
    """Follows the manual's three commands in a copy of each package, with its comments."""
    table("Real packages", "Package", "First run", "With the baseline", "After one new slip", "First run with `learn`")
    for folder in folders:
        repository = Repository(bench, folder.name)
        shutil.copytree(folder, repository.path, symlinks=True)
        first = len(repository.check("--comments"))
        repository.check("--comments", "--write-baseline=motjuste.baseline")
        second = len(repository.check("--comments", BASELINE))
        readme = min(repository.path.glob("README*"))
        old = readme.read_bytes()
        readme.write_bytes(old + f"\n\n{SLIP}\n".encode())
        third = len(repository.check("--comments", BASELINE))
        readme.write_bytes(old)
        (repository.path / "motjuste.toml").write_text('learn = ["."]\n')
        row(folder.name, first, second, third, len(repository.check("--comments")))


def main() -> None:
    parts = {"baseline": baseline, "costs": costs, "learning": learning}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of data that benchmarks/report.py takes")
    parser.add_argument("--packages", type=Path, nargs="+", default=[], help="unpacked packages to adopt it in")
    parser.add_argument("--only", nargs="*", choices=parts, default=list(parts))
    parser.add_argument("--motjuste", type=Path, default=ROOT / "target/release/motjuste")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(options.data.resolve(), Path(work), options.motjuste.resolve())
        for name in options.only:
            parts[name](bench)
        if options.packages:
            packages(bench, options.packages)


if __name__ == "__main__":
    main()
