#!/usr/bin/env python3
"""Writes an error set in which each paragraph has one member of a set put for another.

usage: swaps.py SETS < PARAGRAPHS

Each member is swapped about as often, so that a policy which is fitted on them heeds the rare ones too.
"""

import json
import random
import re
import sys
from pathlib import Path

WORD = re.compile(r"\w+(?:['’-]\w+)*")
SWAPS_OF_EACH_WORD = 30


def main(path: Path, paragraphs: list[str]) -> None:
    sets = [line.split() for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    uses: dict[str, list[re.Match[str]]] = {word: [] for members in sets for word in members}
    for match in (one for line in paragraphs if 200 < len(line) < 900 for one in WORD.finditer(line)):
        uses.get(match[0], []).append(match)
    rng, items = random.Random(0), []
    for members in sets:
        for word in members:
            for use in rng.sample(uses[word], min(SWAPS_OF_EACH_WORD, len(uses[word]))):
                wrong, start = rng.choice([other for other in members if other != word]), use.start()
                error = {"start": start, "end": start + len(wrong), "wrong": wrong, "right": word, "kind": "other"}
                items.append({"text": use.string[:start] + wrong + use.string[use.end() :], "errors": [error]})
    rng.shuffle(items)
    sys.stdout.writelines(f"{json.dumps(item)}\n" for item in items)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.stdin.buffer.read().decode().split("\n"))
