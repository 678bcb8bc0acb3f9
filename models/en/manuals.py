"""Reviewed text to fit the policy on: a sample of each manual in manuals.tsv, with the marks of mistakes.tsv.

The model has learned from none of these manuals, and nothing is scored on them.
"""

import csv
import zlib
from pathlib import Path
from typing import Any

from extract import documentation
from recipe import HERE, fetch

WORDS_OF_EACH = 25_000


def read_marks() -> dict[int, list[dict[str, Any]]]:
    """The marks of each paragraph, by its checksum."""
    marks: dict[int, list[dict[str, Any]]] = {}
    lines = (HERE / "mistakes.tsv").read_text(encoding="utf-8").splitlines()
    for checksum, start, length, right in (line.split("\t") for line in lines if not line.startswith("#")):
        mark = {"start": int(start), "end": int(start) + int(length), "right": right}
        marks.setdefault(int(checksum, 16), []).append(mark)
    return marks


def manuals(work: Path) -> list[dict[str, Any]]:
    """Their paragraphs, in the form of an error set. The packages are fetched into the work folder."""
    marks, items = read_marks(), []
    with (HERE / "manuals.tsv").open(encoding="utf-8") as table:
        for source in csv.DictReader(table, delimiter="\t"):
            files = fetch(source | {"registry": "debian"}, work / "packages")
            for text in (" ".join(one.split()) for one in documentation(most_words=WORDS_OF_EACH)(files)):
                errors = marks.get(zlib.crc32(text.encode()), [])
                items.append({"text": text, "errors": errors, "source": source["package"]})
    return items
