"""Running and timing commands, and printing results."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
Argument = str | Path | int


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: str
    processor_seconds: float

    def json(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.output.split("\n") if line]

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_bytes / 1e6:,.0f} MB"


def run(*command: Argument, stdin: Path = Path(os.devnull)) -> Run:
    """Runs a command under GNU time. Exit status 1 means findings, and is no failure."""
    with stdin.open("rb") as source, tempfile.NamedTemporaryFile("r") as usage:
        timed = ["time", "--quiet", "--format=%M %U %S", f"--output={usage.name}", *map(str, command)]
        started = time.perf_counter()
        done = subprocess.run(timed, stdin=source, capture_output=True, check=False)
        seconds = time.perf_counter() - started
        if done.returncode not in (0, 1):
            sys.exit(f"{command[0]} failed: {done.stderr.decode(errors='replace')}")
        peak, user, system = usage.read().split()
        return Run(seconds, int(peak) * 1024, done.stdout.decode(errors="replace"), float(user) + float(system))


def median(times: int, *command: Argument) -> Run:
    runs = [run(*command) for _ in range(times)]
    middle = sorted(runs, key=lambda one: one.seconds)[times // 2]
    return replace(middle, peak_bytes=max(one.peak_bytes for one in runs))


def race(times: int, binaries: list[Path], *arguments: Argument, stdin: Path = Path(os.devnull)) -> list[float]:
    """The median seconds of each binary. They take turns, so that all meet the same noise."""

    def once(binary: Path) -> float:
        with stdin.open("rb") as source:
            started = time.perf_counter()
            done = subprocess.run([binary, *map(str, arguments)], stdin=source, capture_output=True, check=False)
        if done.returncode not in (0, 1):
            sys.exit(f"{binary} failed: {done.stderr.decode(errors='replace')}")
        return time.perf_counter() - started

    rounds = [[once(binary) for binary in binaries] for _ in range(times)]
    return [statistics.median(own) for own in zip(*rounds, strict=True)]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *headings: str) -> None:
    print(f"\n## {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


@dataclass
class Bench:
    """Where things are."""

    data: Path
    work: Path
    motjuste: Path
    # Binaries of earlier versions to time beside it, and the flag that asks it for a second opinion.
    earlier: tuple[Path, ...] = ()
    second_opinion: str | None = None

    def lines(self, name: str | Path) -> list[str]:
        """The lines of a text that are not blank, whether it is packed or not."""
        return [line.strip() for line in run("zstd", "-dcf", self.data / name).output.split("\n") if line.strip()]

    def experiment(self, *arguments: Argument) -> list[dict[str, Any]]:
        return run(self.motjuste, "experiment", *arguments, "--format=json").json()

    def unpacked(self, name: str) -> Path:
        """A packed text as a plain one, with a blank line after each paragraph."""
        path = self.work / Path(name).stem
        path.write_text("".join(line + "\n\n" for line in self.lines(name)), encoding="utf-8")
        return path

    def train_reference(self, output: Path, *flags: Argument) -> Run:
        lists = [f"--words=/usr/share/dict/{region}-english-large" for region in ("american", "british")]
        return run(self.motjuste, "train", self.data / "en", "--language=en", *lists, "--output", output, *flags)

    def reference(self) -> Path:
        path = self.work / "reference.model"
        if not path.exists():
            self.train_reference(path)
        return path

    def models(self) -> dict[str, list[str]]:
        """The flags for the built-in model, and for the reference model if the work folder has it."""
        path = self.work / "reference.model"
        return {"built-in": []} | ({"reference": [f"--model={path}"]} if path.exists() else {})
