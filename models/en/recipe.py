#!/usr/bin/env python3
"""Rebuilds starter.model from the packages in sources.tsv.

usage: recipe.py WORK_FOLDER [MOTJUSTE]

It needs apt-get and dpkg-deb (Debian 12) and npm. Packages that are already in the work folder
are not fetched again. If the folder has base.model from an earlier run, only the last stages are
fitted again, which is enough after a change to the decision or to its policy.
"""

import csv
import hashlib
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import urlopen, urlretrieve

from extract import EXTRACTORS, conversational, documentation
from jargon import jargon

HERE = Path(__file__).resolve().parent
ARCHIVES = {"debian": "*.deb", "npm": "*.tgz", "pypi": "*.tar.gz"}
WORD_LISTS = {"wamerican-large": "american-english-large", "wbritish-large": "british-english-large"}


def download_from_pypi(name: str, version: str, folder: Path) -> None:
    """Fetches a source archive. `pip download` would also run its set-up script."""
    index = os.environ.get("PIP_INDEX_URL", "https://pypi.org/simple").rstrip("/")
    archive = f"{name}-{version}.tar.gz"
    with urlopen(f"{index}/{name}/") as page:
        link = re.search(f'href="([^"]*{re.escape(archive)})', page.read().decode())
        if link is None:
            sys.exit(f"{index} does not have {archive}")
        urlretrieve(urljoin(page.url, link[1]), folder / archive)


def download(registry: str, name: str, version: str, folder: Path) -> None:
    if registry == "pypi":
        download_from_pypi(name, version, folder)
        return
    npm, apt = ["npm", "pack", "--silent", f"{name}@{version}"], ["apt-get", "download", f"{name}={version}"]
    subprocess.run(npm if registry == "npm" else apt, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def fetch(source: dict[str, str], work: Path) -> Path:
    """Downloads and unpacks a package, and gives its folder."""
    folder = work / source["package"].split("/")[-1]
    folder.mkdir(parents=True, exist_ok=True)
    pattern = ARCHIVES[source["registry"]]
    if not any(folder.glob(pattern)):
        download(source["registry"], source["package"], source["version"], folder)
    archive = next(folder.glob(pattern))
    if hashlib.sha256(archive.read_bytes()).hexdigest() != source["sha256"]:
        sys.exit(f"{archive}: this is not the pinned package")
    if archive.suffix == ".deb":
        subprocess.run(["dpkg-deb", "-x", archive, folder / "files"], check=True)
    else:
        with tarfile.open(archive) as tar:
            tar.extractall(folder / "files", filter="data")
    return folder / "files"


def write_texts(source: dict[str, str], files: Path, work: Path) -> None:
    """Writes a source's prose to the corpus, to the held-out text, or its last twelfth to the latter."""
    name = source["package"].split("/")[-1]
    paragraphs = (" ".join(paragraph.split()) for paragraph in EXTRACTORS.get(name, documentation())(files))
    text = [paragraph + "\n\n" for paragraph in conversational(paragraphs)]
    learned = {"learned": len(text), "both": len(text) - len(text) // 12, "held out": 0}[source["use"]]
    for folder, part in (("corpus", text[:learned]), ("held-out", text[learned:])):
        if part:
            (work / folder).mkdir(exist_ok=True)
            (work / folder / f"{name}.txt").write_text("".join(part), encoding="utf-8")
    print(f"{name}: {len(''.join(text).split()):,} words", file=sys.stderr)


def prepare(work: Path) -> list[Path]:
    """Writes the corpus and the held-out text, and gives the word lists."""
    lists, learned = [], []
    with (HERE / "sources.tsv").open(encoding="utf-8") as table:
        for source in csv.DictReader(table, delimiter="\t"):
            files = fetch(source, work / "packages")
            if source["use"] == "words":
                lists.append(files / "usr/share/dict" / WORD_LISTS[source["package"]])
            else:
                write_texts(source, files, work)
                learned += [] if source["use"] == "held out" else [files]
    words = jargon(learned, list((work / "corpus").iterdir()), lists, HERE / "slips.tsv")
    (work / "jargon.txt").write_text("\n".join(words) + "\n", encoding="utf-8")
    return [*lists, work / "jargon.txt"]


def main(work: Path, motjuste: str) -> None:
    base, held_out = work / "base.model", work / "held-out"
    if not base.exists():
        options = ["--language=en", "--max-size=13.7M", f"--held-out={held_out}"]
        options += [f"--words={path}" for path in prepare(work)]
        subprocess.run([motjuste, "train", work / "corpus", *options, "--output", base], check=True)
    options = [f"--model={base}", f"--policy={HERE / 'policy.tsv'}", f"--output={HERE / 'starter.model'}"]
    subprocess.run([motjuste, "refit", held_out, *options], check=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2] if len(sys.argv) == 3 else "motjuste")
