#!/usr/bin/env python3
"""Counts the slips in error sets, as slips.tsv has them.

usage: count_slips.py SET.jsonl... > slips.tsv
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


def table(items: Iterable[dict[str, Any]]) -> str:
    counts = Counter(slip(error) for item in items for error in item["errors"])
    rows = sorted(counts.items(), key=lambda row: (-row[1], row[0]))
    lines = [f"{a}\t{b}\t{count}" for (a, b), count in rows if a != b and WORDS.fullmatch(a) and WORDS.fullmatch(b)]
    return "\n".join([HEADING, *lines]) + "\n"


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    texts = (Path(path).read_text(encoding="utf-8") for path in sys.argv[1:])
    print(table(json.loads(line) for text in texts for line in text.split("\n") if line), end="")
