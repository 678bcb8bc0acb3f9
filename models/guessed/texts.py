#!/usr/bin/env python3
"""Writes the texts that the plans name. They are unlike the corpora of the models that check them.

usage: texts.py DATA ROOT

A file such as fr.jsonl has the marks of mistakes.tsv, and fr-swaps.jsonl has swaps of the language's sets.
DATA is the benchmarks' folder, which has those for all but German.
ROOT is where these Debian 12 packages are unpacked, and the texts are written there: debian-handbook,
freeciv-data, wesnoth-1.16-data, wesnoth-1.16-httt and wesnoth-1.16-utbs.
"""

import gettext
import html
import json
import re
import subprocess
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).parent
LEAST_WORDS = 8

# Each language, with its folder in the handbook.
LANGUAGES = {"fr": "fr-FR", "es": "es-ES", "de": "de-DE", "pt_BR": "pt-BR"}


def plain(text: str) -> str:
    text = re.sub(r"<ref>.*?text='(.*?)'</ref>", r"\1", text)
    text = re.sub(r"<(italic|bold|header)>text='(.*?)'</\1>", r"\2", text)
    return re.sub(r"\s+", " ", re.sub(r"<[^>]*>", "", text)).strip()


def messages(folder: Path, pattern: str) -> Iterator[str]:
    for path in sorted(folder.glob(pattern)):
        with path.open("rb") as file:
            catalogue: dict[str, str] = vars(gettext.GNUTranslations(file))["_catalog"]
        for translation in (text for original, text in catalogue.items() if original not in ("", text)):
            yield from (one for one in map(plain, translation.split("\n\n")) if not re.search(r"[$%=\\|{]", one))


def handbook(folder: Path) -> Iterator[str]:
    """Its paragraphs that have no code, and that have been translated."""
    for path in sorted(folder.glob("*.html")):
        for markup in re.findall(r'<div class="para">(.*?)</div>', path.read_text(encoding="utf-8"), re.DOTALL):
            text = html.unescape(plain(markup))
            if "<code" not in markup and re.search(" (de|der|die|el|le|la|les|los) ", text) and " the " not in text:
                yield text


def paragraphs(root: Path, language: str) -> Iterator[str]:
    """The distinct paragraphs of each text."""
    share = root / "usr/share"
    for source in (
        messages(share / "games/wesnoth/1.16/locale" / language, "*/*.mo"),
        messages(share / "locale" / language, "*/freeciv-nations.mo"),
        messages(share / "locale" / language, "*/freeciv-core.mo"),
        handbook(share / f"doc/debian-handbook/html/{LANGUAGES[language]}"),
    ):
        yield from (one for one in dict.fromkeys(source) if len(one.split()) >= LEAST_WORDS)


def main(data: Path, root: Path) -> None:
    lines = (HERE / "mistakes.tsv").read_text(encoding="utf-8").splitlines()
    marks: dict[int, list[dict[str, object]]] = {}
    for checksum, column, word, verdict in (line.split("\t") for line in lines if not line.startswith("#")):
        # The marks say where a text is wrong, but not what belongs there.
        start, right = int(column), "*" if verdict == "wrong" else "="
        mark = {"start": start, "end": start + len(word), "wrong": word, "right": right, "kind": "other"}
        marks.setdefault(int(checksum, 16), []).append(mark)
    for language in LANGUAGES:
        name, texts = language[:2], list(paragraphs(root, language))
        items = ({"text": one, "errors": marks.get(zlib.crc32(one.encode()), [])} for one in texts)
        (root / f"{name}.jsonl").write_text("".join(f"{json.dumps(item)}\n" for item in items), encoding="utf-8")
        sets = (HERE if name == "de" else data) / f"sets-{name}.txt"
        swaps = subprocess.check_output([HERE.parent / "swaps.py", sets], input="\n".join(texts).encode())
        (root / f"{name}-swaps.jsonl").write_bytes(swaps)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
