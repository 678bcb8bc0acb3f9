#!/usr/bin/env python3
"""Writes the texts that the plans of the English policies name, besides those of the data folder.

usage: texts.py DATA WORK_FOLDER

DATA is the folder that benchmarks/README.md describes, and the work folder is that of recipe.py. The
built-in model has learned none of these texts but `corpus-*`, which are for the reference model.
"""

import csv
import json
import subprocess
import sys
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from extract import documentation
from recipe import HERE, fetch

Item = dict[str, Any]

WORDS_OF_EACH_MANUAL = 25_000
# The sources of the recipe that are prose, and that the reference model has not learned from.
PROSE = ("allofplos", "r-cran-janeaustenr", "datasets-moby-dick", "spelling-corrector", "jargon-text", "jiten")


def mistake(text: str, start: int, end: int, right: str) -> Item:
    return {"start": start, "end": end, "wrong": text[start:end], "right": right, "kind": "other"}


def manuals(work: Path) -> Iterator[Item]:
    """A sample of each manual in manuals.tsv, with the marks of mistakes.tsv."""
    marks: dict[int, list[tuple[int, int, str]]] = {}
    lines = (HERE / "mistakes.tsv").read_text(encoding="utf-8").splitlines()
    for checksum, start, length, right in (line.split("\t") for line in lines if not line.startswith("#")):
        marks.setdefault(int(checksum, 16), []).append((int(start), int(start) + int(length), right))
    with (HERE / "manuals.tsv").open(encoding="utf-8") as table:
        for source in csv.DictReader(table, delimiter="\t"):
            files = fetch(source | {"registry": "debian"}, work / "packages")
            for text in (" ".join(one.split()) for one in documentation(most_words=WORDS_OF_EACH_MANUAL)(files)):
                own = marks.get(zlib.crc32(text.encode()), [])
                yield {"text": text, "errors": [mistake(text, *mark) for mark in own]}


def paragraphs(text: str) -> list[str]:
    return [line for line in text.split("\n") if line]


def main(data: Path, work: Path) -> None:
    def unpack(name: str) -> list[str]:
        return paragraphs(subprocess.check_output(["zstd", "-dc", data / f"en/{name}.txt.zst"], text=True))

    def write(name: str, lines: Iterable[str]) -> None:
        (work / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")

    def write_swaps(name: str, prose: list[str]) -> None:
        command = [HERE.parent / "swaps.py", data / "sets-21.txt"]
        (work / name).write_bytes(subprocess.check_output(command, input="\n".join(prose).encode()))

    # The second half of the books is kept for scoring.
    books = unpack("standardebooks")
    books = books[: len(books) // 2]
    write("books.txt", books)
    write_swaps("swaps.jsonl", unpack("oanc") + books[::4])
    sources = (paragraphs((work / f"corpus/{name}.txt").read_text(encoding="utf-8")) for name in PROSE)
    prose = [line for lines in sources for line in lines[:: max(1, sum(map(len, lines)) // 4_000_000)]]
    write("corpus-prose.txt", (line for line in prose if len(line) > 150))
    write_swaps("corpus-swaps.jsonl", prose)
    write("manuals.jsonl", map(json.dumps, manuals(work)))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve())
