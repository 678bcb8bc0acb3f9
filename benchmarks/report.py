#!/usr/bin/env python3
"""Prints the benchmark report as Markdown, with the peers measured in the same run.

It needs Debian's time, zstd, timbl, wrk, presage, espeak-ng, aspell (en, de, ru), hunspell (en-us, de-de, es,
pt-br, ru), wamerican-large and wbritish-large, and harper-py and typos from PyPI.
"""

import argparse
import subprocess
from pathlib import Path

import dictionaries
import documents
import editor
import keystrokes
import quality
import speed
from harness import ROOT, Bench

SECTIONS = {
    "lone": documents.lone,
    "peers": documents.against_peers,
    "settings": documents.settings,
    "models": documents.models,
    "confidence": documents.confidence,
    "learning": documents.own_text,
    "typing": keystrokes.with_a_history,
    "history": keystrokes.cost,
    "editor": editor.edits,
    "timbl": speed.against_timbl,
    "scale": speed.scale,
    "training": speed.training,
    "checking": speed.checking,
    "opinion": speed.opinion,
    "latency": speed.latency,
    "languages": quality.languages,
    "noise": quality.noise,
    "dictionaries": dictionaries.against_hunspell,
    "typos": quality.typos,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that benchmarks/README.md describes")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="the sections to run")
    parser.add_argument("--work", type=Path, default=ROOT / "target/benchmarks", help="where models are kept")
    parser.add_argument("--motjuste", type=Path, help="a binary to measure, and not a fresh build")
    parser.add_argument("--earlier", type=Path, nargs="+", default=[], help="other binaries, to time beside it")
    parser.add_argument(
        "--second-opinion", nargs="?", const="", metavar="NAME", help="add a column for this flag beside the peers"
    )
    arguments = parser.parse_args()
    if not arguments.motjuste:
        subprocess.run(["cargo", "build", "--release", "--features=second-opinion"], cwd=ROOT, check=True)
    arguments.work.mkdir(parents=True, exist_ok=True)
    binary, name = arguments.motjuste or ROOT / "target/release/motjuste", arguments.second_opinion
    opinion = None if name is None else f"--second-opinion={name}".removesuffix("=")
    earlier = tuple(path.resolve() for path in arguments.earlier)
    bench = Bench(arguments.data, arguments.work, binary.resolve(), earlier, opinion)
    for name in arguments.only:
        SECTIONS[name](bench)


if __name__ == "__main__":
    main()
