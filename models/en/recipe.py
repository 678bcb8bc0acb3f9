#!/usr/bin/env python3
"""Rebuilds starter.model from the packages in sources.tsv.

usage: recipe.py WORK_FOLDER [MOTJUSTE]

It needs apt-get and dpkg-deb (Debian 12) and npm. Packages that are already in the work folder
are not fetched again.
"""

import csv
import hashlib
import subprocess
import sys
import tarfile
from pathlib import Path

from extract import EXTRACTORS, conversational

HERE = Path(__file__).resolve().parent
WORD_LISTS = {"wamerican-large": "american-english-large", "wbritish-large": "british-english-large"}


def fetch(source: dict[str, str], work: Path) -> Path:
    """Downloads and unpacks a package, and gives its folder."""
    name, version = source["package"], source["version"]
    folder = work / name.split("/")[-1]
    folder.mkdir(parents=True, exist_ok=True)
    is_npm = source["registry"] == "npm"
    pattern = "*.tgz" if is_npm else "*.deb"
    if not any(folder.glob(pattern)):
        command = ["npm", "pack", f"{name}@{version}"] if is_npm else ["apt-get", "download", f"{name}={version}"]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    archive = next(folder.glob(pattern))
    if hashlib.sha256(archive.read_bytes()).hexdigest() != source["sha256"]:
        sys.exit(f"{archive}: this is not the pinned package")
    if is_npm:
        with tarfile.open(archive) as tar:
            tar.extractall(folder / "files", filter="data")
    else:
        subprocess.run(["dpkg-deb", "-x", archive, folder / "files"], check=True)
    return folder / "files"


def main(work: Path, motjuste: str) -> None:
    corpus = work / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    inputs: list[str | Path] = []
    with (HERE / "sources.tsv").open(encoding="utf-8") as table:
        for source in csv.DictReader(table, delimiter="\t"):
            name, files = source["package"].split("/")[-1], fetch(source, work / "packages")
            if name in WORD_LISTS:
                inputs += ["--words", files / "usr/share/dict" / WORD_LISTS[name]]
                continue
            paragraphs = (" ".join(paragraph.split()) for paragraph in EXTRACTORS[name](files))
            text = "".join(paragraph + "\n\n" for paragraph in conversational(paragraphs))
            (corpus / f"{name}.txt").write_text(text, encoding="utf-8")
            inputs.append(corpus / f"{name}.txt")
            print(f"{name}: {len(text.split()):,} words", file=sys.stderr)
    options = ["--language", "en", "--max-size", "8M"]
    subprocess.run([motjuste, "train", *inputs, *options, "--output", HERE / "starter.model"], check=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2] if len(sys.argv) == 3 else "motjuste")
