"""Text that is unlike any parliament's, from the translations in some Debian 12 packages.

They are debian-handbook, freeciv-data, wesnoth-1.16-data, wesnoth-1.16-httt and wesnoth-1.16-utbs.
"""

import gettext
import html
import re
from collections.abc import Iterator
from pathlib import Path

LEAST_WORDS = 8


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
            if "<code" not in markup and re.search(" (de|el|le|la|les|los) ", text) and " the " not in text:
                yield text


def texts(root: Path, language: str) -> dict[str, list[str]]:
    """The distinct paragraphs of each text, where the packages are unpacked at `root`."""
    share = root / "usr/share"
    sources = {
        "game": messages(share / "games/wesnoth/1.16/locale" / language, "*/*.mo"),
        "nations": messages(share / "locale" / language, "*/freeciv-nations.mo"),
        "civ": messages(share / "locale" / language, "*/freeciv-core.mo"),
        "book": handbook(share / f"doc/debian-handbook/html/{language}-{language.upper()}"),
    }
    return {
        name: [one for one in dict.fromkeys(own) if len(one.split()) >= LEAST_WORDS] for name, own in sources.items()
    }
