"""The words of the trade that word lists lack: those that many sources have, each of its own accord."""

import html
import re
from collections import Counter
from pathlib import Path

from extract import read

# How many sources must have a word in their code, or else in their prose, where typos recur too. With
# these, under one in 200 of the misspellings that people fixed in documentation is taken for a word.
IN_CODE, IN_PROSE = 3, 8
WORD = re.compile(r"(?<![A-Za-z])[a-z]{3,}(?![A-Za-z])")


def code_words(files: Path) -> set[str]:
    """The words in a package's examples and pieces of code, apart from their comments."""
    words: set[str] = set()
    for path in files.rglob("*"):
        if path.is_file() and re.search(r"\.(html|mdx?)(\.gz)?$", path.name) and path.stat().st_size < 1_000_000:
            pattern = r"<(pre|code|tt)\b[^>]*>(.*?)</\1>" if ".html" in path.name else r"(`+)(.*?)\1"
            code = "\n".join(piece for _, piece in re.findall(pattern, read(path), flags=re.DOTALL))
            words.update(WORD.findall(re.sub(r"(?://|#|/?\*) .*", "", html.unescape(re.sub(r"<[^>]*>", "", code)))))
    return words


def jargon(packages: list[Path], texts: list[Path], lists: list[Path], slips: Path) -> list[str]:
    """The jargon of some packages and their texts. What people are known to correct is left out."""
    in_code = Counter(word for files in packages for word in code_words(files))
    in_prose = Counter(word for text in texts for word in {one.strip('.,;:()"') for one in read(text).split()})
    corrected: Counter[str] = Counter()
    for wrong, _, count in (line.split("\t") for line in read(slips).splitlines()[1:]):
        corrected[wrong] += int(count)
    # Almost any three letters are some variable's name.
    shared = {word for word in in_code if in_code[word] >= IN_CODE and len(word) > 3 and not corrected[word]}
    shared |= {word for word in in_prose if in_prose[word] >= IN_PROSE and corrected[word] <= 1}
    listed = {word.lower() for path in lists for word in read(path).split()}
    return sorted(word for word in shared - listed if WORD.fullmatch(word))
