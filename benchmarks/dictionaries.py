"""Every Hunspell dictionary that is installed, held to Hunspell's own library.

They are looked for under `DICPATH`, or else under `/usr/share/hunspell`.
"""

import ctypes
import os
import random
import re
import subprocess
from pathlib import Path

from harness import ROOT, Bench, row, run, table

STEMS = 300


def sample(path: Path, encoding: str) -> list[str]:
    """Some stems, each also with a letter left out and with two of the dictionary's endings."""
    stems, affixes = (path.with_suffix(end).read_text(encoding, errors="ignore") for end in (".dic", ".aff"))
    rng, endings = random.Random(0), re.findall(r"^SFX\s+\S+\s+(\S+)\s+([^\s/]+)\S*[ \t]+\S", affixes, re.MULTILINE)
    entries, words = re.findall(r"^([^\s/\d#]{2,})(?:[/\t]|\s*$)", stems, re.MULTILINE), set()
    for stem in rng.sample(entries, min(STEMS, len(entries))):
        at = rng.randrange(len(stem))
        fitting = [(cut, end) for cut, end in endings if cut == "0" or stem.endswith(cut)]
        forms = [stem.removesuffix(cut) + end for cut, end in rng.sample(fitting, min(2, len(fitting)))]
        words |= {stem, stem[:at] + stem[at + 1 :], *forms}
    return sorted(word for word in words if word == word.lower())


def against_hunspell(bench: Bench) -> None:
    example = bench.motjuste.parent / "examples/hunspell"
    if not example.exists():
        run("cargo", "build", "--release", "--workspace", "--example=hunspell", "--manifest-path", ROOT / "Cargo.toml")
        example = ROOT / "target/release/examples/hunspell"
    library = ctypes.CDLL("libhunspell-1.7.so.0")
    library.Hunspell_create.restype, library.Hunspell_get_dic_encoding.restype = ctypes.c_void_p, ctypes.c_char_p
    table("Hunspell dictionaries", "Dictionary", "Strings", "Words", "Only Hunspell accepts", "Only we accept")
    found = Path(os.environ.get("DICPATH", "/usr/share/hunspell")).rglob("*.dic")
    paths, totals = [path for path in found if not path.is_symlink() and path.with_suffix(".aff").exists()], [0] * 4
    for path in sorted(paths, key=lambda path: path.name):
        theirs = ctypes.c_void_p(library.Hunspell_create(bytes(path.with_suffix(".aff")), bytes(path)))
        encoding = library.Hunspell_get_dic_encoding(theirs).decode().removeprefix("microsoft-")
        words = sample(path, encoding)
        # A model folds case, so a word counts if it is right with a capital or without.
        capitals = str.maketrans({"i": "İ"} if path.stem.startswith(("tr", "az")) else {})
        right = {
            word
            for word in words
            for form in (word, word[0].translate(capitals).title() + word[1:])
            if library.Hunspell_spell(theirs, form.encode(encoding, errors="replace"))
        }
        library.Hunspell_destroy(theirs)
        lacking = subprocess.check_output([example, path], input="\n".join(words), encoding="utf-8")
        ours = set(words) - set(lacking.split("\n"))
        counts = [len(words), len(right), len(right - ours), len(ours - right)]
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
        row(path.stem, *counts)
    row(f"All {len(paths)}", *totals)
