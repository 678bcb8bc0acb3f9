#!/usr/bin/env python3
"""Lists the forms of common English words that no plain ending gives, from WordNet.

usage: forms.py WORDNET_FOLDER WORD_LIST > forms.txt
"""

import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

HEADING = "# The forms of one word a line. They come from WordNet 3.0, by forms.py."
PARTS = {"noun": "1", "verb": "2", "adj": "3"}
# How often WordNet's tagged texts must have a word.
LEAST_USES = 3


def regular(verb: str, forms: list[str]) -> list[str]:
    """The third person and the participle, unless WordNet lists them."""
    third = verb + ("es" if re.search("([osxz]|[cs]h)$", verb) else "s")
    participle = re.sub("(?<=..[^e])e$|(?<=^[^b][^e])e$", "", verb) + "ing"
    return [form for form, end in ((third, "s"), (participle, "ing")) if not any(one.endswith(end) for one in forms)]


def main(wordnet: Path, words: set[str]) -> None:
    uses = Counter[tuple[str, str]]()
    for key, _, count in map(str.split, (wordnet / "cntlist.rev").read_text().splitlines()):
        lemma, sense = key.split("%")
        uses[lemma, sense[0].replace("5", "3")] += int(count)
    print(HEADING)
    for part, number in PARTS.items():
        irregular: dict[str, list[str]] = defaultdict(list)
        for form, *lemmas in map(str.split, (wordnet / f"{part}.exc").read_text().splitlines()):
            for lemma in lemmas:
                irregular[lemma] += [form] * (uses[lemma, number] >= LEAST_USES and form != lemma and form in words)
        for lemma, forms in sorted(one for one in irregular.items() if one[1]):
            forms = [lemma, *forms, *(regular(lemma, forms) if part == "verb" else [])]
            for group in (forms, [f"{form}n't" for form in forms]):
                if len(listed := [form for form in dict.fromkeys(group) if form in words]) > 1:
                    print(*listed)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), set(Path(sys.argv[2]).read_text(encoding="utf-8").split()))
