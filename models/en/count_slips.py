#!/usr/bin/env python3
"""Counts the slips in error sets, as slips.tsv has them.

usage: count_slips.py SET.jsonl... LIST.tsv... > slips.tsv

A list has a line for each time that a misspelling was made: wrong, tab, right.
"""

import json
import re
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

HEADING = "# What was written, what was meant, and how often. _ is no word. README.md has the credits."
WORDS = re.compile(r"[a-z]+(?:['-][a-z]+)*(?: [a-z]+(?:['-][a-z]+)*)?|_")


def slip(error: dict[str, Any]) -> tuple[str, str]:
    wrong, right = (error[side].lower().replace("’", "'").strip() or "_" for side in ("wrong", "right"))
    return (f"{wrong} {wrong}", wrong) if error.get("class") == "doubled-word" and right == "_" else (wrong, right)


def errors(path: Path) -> Iterable[dict[str, Any]]:
    lines = [line for line in path.read_text(encoding="utf-8").split("\n") if line]
    if path.suffix == ".tsv":
        return (dict(zip(("wrong", "right"), line.split("\t"), strict=True)) for line in lines)
    return (error for line in lines for error in json.loads(line)["errors"])


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    counts = Counter(slip(error) for path in sys.argv[1:] for error in errors(Path(path)))
    print(HEADING)
    for (wrong, right), count in sorted(counts.items(), key=lambda row: (-row[1], row[0])):
        if wrong != right and WORDS.fullmatch(wrong) and WORDS.fullmatch(right):
            print(wrong, right, count, sep="\t")
