#!/usr/bin/env python3
"""Prints the benchmark report as Markdown, with the peers measured in the same run.

It needs Debian's time, zstd, timbl, wrk, aspell (en, de, ru), hunspell (en-us), wamerican-large
and wbritish-large, and harper-py from PyPI.
"""

import argparse
import subprocess
from pathlib import Path

import quality
import speed
from harness import ROOT, Bench

SECTIONS = {
    "timbl": speed.against_timbl,
    "scale": speed.scale,
    "training": speed.training,
    "checking": speed.checking,
    "latency": speed.latency,
    "reliability": quality.reliability,
    "languages": quality.languages,
    "typos": quality.typos,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that docs/benchmarks.md describes")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="the sections to run")
    parser.add_argument("--work", type=Path, default=ROOT / "target/benchmarks", help="where models are kept")
    parser.add_argument("--motjuste", type=Path, help="a binary to measure, and not a fresh build")
    arguments = parser.parse_args()
    if not arguments.motjuste:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    arguments.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.data, arguments.work, arguments.motjuste or ROOT / "target/release/motjuste")
    for name in arguments.only:
        SECTIONS[name](bench)


if __name__ == "__main__":
    main()
