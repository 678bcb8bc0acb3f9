#!/usr/bin/env python3
"""Fits the policy of models without counts of slips, on text that is unlike their corpus.

usage: fit.py ROOT MOTJUSTE fr=MODEL es=MODEL < guessed.tsv > fitted.tsv
       fit.py ROOT MOTJUSTE es=MODEL fr=MODEL < guessed_with_lists.tsv > fitted.tsv

ROOT is where the packages that `texts.py` names are unpacked, and `mistakes.tsv` marks the mistakes in
them. The French model has no word list, and the Spanish one has a dictionary and pronunciations. Only
the first model's misspellings count. The weights to fit are those that the old policy names, and its
thresholds and credits are kept. It needs NumPy.
"""

import json
import re
import subprocess
import sys
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from texts import texts

Floats = NDArray[np.float64]

HEADING = "# Fitted by models/guessed/fit.py. docs/architecture.md says what the names mean."
# The bytes that carelessness is judged by on each side, and the likely slips that are usual there.
REACH, USUAL = 6000, 3.5


@dataclass
class Place:
    """The candidates at one place. Its start counts bytes through all the texts."""

    candidates: list[dict[str, Any]]
    start: int
    is_wrong: bool


def read_places(command: list[str], paragraphs: list[str], base: int) -> list[Place]:
    """The doubtful places of a text, but for those beside a mistake or where either form is right."""
    lines = (Path(__file__).parent / "mistakes.tsv").read_text(encoding="utf-8").splitlines()
    marks: dict[int, list[list[str]]] = {}
    for checksum, *mark in (line.split("\t") for line in lines if not line.startswith("#")):
        marks.setdefault(int(checksum, 16), []).append(mark)
    text, wrong, shunned = bytearray(), set[int](), set[int]()
    for paragraph in paragraphs:
        for column, word, verdict in marks.get(zlib.crc32(paragraph.encode()), []):
            start = len(text) + len(paragraph[: int(column)].encode())
            wrong.update(range(start, start + len(word.encode())) if verdict == "wrong" else [])
            shunned.update(range(start - 4, start + len(word.encode()) + 4))
        text += paragraph.encode() + b"\n\n"
    with tempfile.NamedTemporaryFile(suffix=".txt") as file:
        file.write(text)
        file.flush()
        found = [json.loads(line)["candidates"] for line in subprocess.check_output([*command, file.name]).splitlines()]
    return [
        Place(own, base + own[0]["start"], own[0]["start"] in wrong)
        for own in found
        if own[0]["start"] in wrong or shunned.isdisjoint(range(own[0]["start"], own[0]["end"]))
    ]


class Table:
    """Places, with a row for each candidate and a column for each weight."""

    def __init__(self, places: list[Place], names: list[str]) -> None:
        rows, sizes = [one for place in places for one in place.candidates], [len(one.candidates) for one in places]
        self.firsts, self.place_of = np.cumsum([0, *sizes[:-1]]), np.repeat(np.arange(len(places)), sizes)
        self.starts, self.is_wrong = np.array([one.start for one in places]), np.array([one.is_wrong for one in places])
        self.log_odds = np.array([row["terms"]["log_odds"] for row in rows])
        terms = [name.split(".") for name in names]
        self.columns = np.array(
            [
                [(scope in row["scopes"]) * row["terms"].get(term, term == "bias") for scope, term in terms]
                for row in rows
            ]
        )

    def weigh(self, weights: Floats) -> tuple[Floats, Floats]:
        """Each place's log odds where slips are as thick as they are there, and their gradient."""
        odds = np.exp(np.clip(self.log_odds + self.columns @ weights, -40, 40))
        totals = np.add.reduceat(odds, self.firsts)
        likely = self.starts[totals > 1]
        near = np.searchsorted(likely, self.starts + REACH) - np.searchsorted(likely, self.starts - REACH)
        gradients = np.add.reduceat(self.columns * (odds / totals[self.place_of])[:, None], self.firsts)
        return np.log(totals * np.maximum(1, near / USUAL)), gradients

    def fit(self, counted: NDArray[np.bool_]) -> Floats:
        """Logistic regression with a ridge on the places that are `counted`, by damped Newton steps."""
        weights = np.zeros(self.columns.shape[1])
        for _ in range(25):
            log_odds, gradients = self.weigh(weights)
            chances = 1 / (1 + np.exp(-log_odds))
            curvature = (gradients.T * chances * (1 - chances) * counted) @ gradients + np.eye(len(weights))
            weights -= 0.4 * np.linalg.solve(curvature, gradients.T @ ((chances - self.is_wrong) * counted) + weights)
        return weights


def main(root: Path, motjuste: str, models: list[str]) -> None:
    policy = {line.split()[0]: float(line.split()[1]) for line in sys.stdin if line.strip() and line[0] != "#"}
    names = [name for name in policy if not re.search(r"^threshold\.|\.(allowance|credit)$", name)]
    places: list[Place] = []
    for index, (language, model) in enumerate(one.split("=", 1) for one in models):
        for paragraphs in texts(root, language).values():
            base = places[-1].start + 2 * REACH if places else 0
            own = read_places([motjuste, "experiment", "candidates", "--model", model], paragraphs, base)
            places += [one for one in own if index == 0 or all("context" in row["scopes"] for row in one.candidates)]
    policy |= zip(names, Table(places, names).fit(np.ones(len(places), dtype=bool)).tolist(), strict=True)
    print(HEADING, *(f"{name}\t{weight:.2f}" for name, weight in policy.items()), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
