#!/usr/bin/env python3
"""Fits the policy on mistakes that people made, against false alarms in reviewed text.

usage: fit_policy.py DATA MODEL [MOTJUSTE] < english.tsv > fitted.tsv

DATA is the folder that benchmarks/README.md describes. The weights to fit are those that the old
policy names, so a line with a new name adds one. It needs NumPy and zstd.
"""

import bisect
import json
import math
import random
import re
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from count_slips import table
from numpy.typing import NDArray

Item = dict[str, Any]
Floats = NDArray[np.float64]

HEADING = "# Fitted by models/en/fit_policy.py. docs/architecture.md says what the names mean."
WORD = re.compile(r"\w+(?:['’-]\w+)*")

# What a mistake weighs beside a right word. Mistakes that people fixed show which slips are made in
# documentation. Swaps within the commonest sets stand for the writers whom those do not show.
FIXED, SWAPPED = 0.3, 0.5
# A stronger ridge holds back the evidence that is never wrong, such as that of a counted misspelling.
RIDGE = 0.1
# The false alarms that 1,000 words of reviewed documentation may have: in context at each
# sensitivity, and of spelling at the normal one.
IN_CONTEXT, OF_SPELLING = {"low": 0.015, "normal": 0.06, "high": 1.1}, 0.027
# A fix must be this much surer than the surest false alarm of its source. The reviewed text is too
# short to show one wrong fix in a hundred, so it also needs a confidence of 0.9, or 0.95 for a real word.
FIX_MARGIN, LEAST_FOR_MISSPELLING, LEAST_FOR_REAL_WORD = 0.25, math.log(0.9 / 0.1), math.log(0.95 / 0.05)


@dataclass
class Place:
    """The candidates at one place of a text, and which of them mend a marked mistake."""

    candidates: list[Item]
    mends: list[bool]
    touches_mistake: bool
    is_near_mistake: bool


@dataclass
class Checker:
    command: list[str]
    folder: Path

    def places(self, items: list[Item], counted: list[Item] | None = None) -> list[Place]:
        """The doubtful places of some texts, perhaps with other counts of slips than the model's own."""
        text, mistakes = bytearray(), []
        for item in items:
            for error in item["errors"]:
                start, end = (len(text) + len(item["text"][: error[side]].encode()) for side in ("start", "end"))
                mistakes.append((start, end, error["right"]))
            text += item["text"].encode() + b"\n\n"
        (self.folder / "text.txt").write_bytes(text)
        (self.folder / "slips.tsv").write_text(table(counted or []), encoding="utf-8")
        flags = ["--slips", str(self.folder / "slips.tsv")] if counted else []
        lines = subprocess.check_output([*self.command, str(self.folder / "text.txt"), *flags]).splitlines()
        mistakes.sort()
        return [label(json.loads(line)["candidates"], text, mistakes) for line in lines]


def label(candidates: list[Item], text: bytearray, mistakes: list[tuple[int, int, str]]) -> Place:
    reach, beside = 80, 14
    start, end = candidates[0]["start"], candidates[0]["end"]
    near = mistakes[bisect.bisect(mistakes, (start - reach,)) : bisect.bisect(mistakes, (end + beside,))]

    def edited(at: int, to: int, words: str) -> list[str]:
        before, after = text[max(0, start - 2 * reach) : at], text[to : end + 2 * reach]
        result = f"{before.decode(errors='ignore')} {words} {after.decode(errors='ignore')}"
        return re.findall(WORD.pattern + r"|\S", result.lower().replace("’", "'"))

    meant = [edited(*mistake) for mistake in near]
    mends = [bool(meant) and edited(one["start"], one["end"], one["suggestion"]) in meant for one in candidates]
    touches = any(at < end and start < max(to, at + 1) for at, to, _ in near)
    return Place(candidates, mends, touches, any(start < to + beside for _, to, _ in near))


def swaps(data: Path) -> list[Item]:
    """Paragraphs of edited prose, each with one member of a set put for another."""
    text = subprocess.check_output(["zstd", "-dc", data / "en/oanc.txt.zst"], text=True)
    sets = [line.split() for line in (data / "sets-21.txt").read_text().splitlines() if not line.startswith("#")]
    uses: dict[str, list[re.Match[str]]] = {word: [] for members in sets for word in members}
    for match in (one for line in text.split("\n")[::2] if 200 < len(line) < 900 for one in WORD.finditer(line)):
        uses.get(match[0], []).append(match)
    rng, items = random.Random(0), []
    for members in sets:
        for word in members:
            for use in rng.sample(uses[word], min(30, len(uses[word]))):
                wrong, start = rng.choice([other for other in members if other != word]), use.start()
                error = {"start": start, "end": start + len(wrong), "right": word}
                items.append({"text": use.string[:start] + wrong + use.string[use.end() :], "errors": [error]})
    rng.shuffle(items)
    return items


class Table:
    """Places, with a row for each candidate and a column for each weight."""

    def __init__(self, places: list[Place], names: list[str]) -> None:
        rows = [one for place in places for one in place.candidates]
        sizes = [len(place.candidates) for place in places]
        self.places, self.rows = places, rows
        self.starts, self.place_of = np.cumsum([0, *sizes[:-1]]), np.repeat(np.arange(len(places)), sizes)
        self.log_odds = np.array([row["terms"]["log_odds"] for row in rows])
        self.columns = np.zeros((len(rows), len(names)))
        for column, (scope, term) in enumerate(name.split(".") for name in names):
            self.columns[:, column] = [
                (scope in row["scopes"]) * row["terms"].get(term, term == "bias") for row in rows
            ]

    def total(self, values: Floats) -> Floats:
        """The sum over each place's candidates."""
        return np.add.reduceat(values, self.starts)

    def odds(self, weights: Floats) -> Floats:
        return np.exp(np.clip(self.log_odds + self.columns @ weights, -40, 40))

    def findings(self, weights: Floats) -> list[tuple[float, Item, Place]]:
        """Roughly what a check finds: the surest of nearby places, raised where slips are thick."""
        odds = self.odds(weights)
        log_odds, best = np.log(self.total(odds)), np.lexsort((-odds, self.place_of))[self.starts]
        taken: set[int] = set()
        found = []
        for at in np.argsort(-log_odds):
            row = self.rows[best[at]]
            if taken.isdisjoint(range(row["start"], row["end"])):
                taken.update(range(row["start"] - 8, row["end"] + 8))
                found.append((float(log_odds[at]), row, self.places[at]))
        likely = np.array([row["start"] for score, row, _ in found if score > 0])
        reach, expected = 6000, 3.5

        def carelessness(row: Item) -> float:
            return float(np.log(max(1, np.sum(abs(likely - row["start"]) < reach) / expected)))

        return [(score + carelessness(row), row, place) for score, row, place in found]


def regress(data: Table, importance: Floats) -> Floats:
    """Conditional logistic regression with a ridge, by Newton's method."""
    mends = np.array([mends for place in data.places for mends in place.mends])
    weights, columns = np.zeros(data.columns.shape[1]), data.columns
    for step in range(15):
        odds = data.odds(weights)
        chances = odds / (1 + data.total(odds))[data.place_of]
        answers = odds * mends / np.maximum(data.total(odds * mends), 1e-300)[data.place_of]
        means, each = data.total(columns * chances[:, None]), importance[data.place_of]
        curvature = (columns.T * chances * each) @ columns - (means.T * importance) @ means
        slope = columns.T @ ((chances - answers) * each) + RIDGE * weights
        weights -= np.linalg.solve(curvature + RIDGE * np.eye(len(weights)), slope) * min(1, (step + 1) / 4)
    return weights


def calibrate(found: list[tuple[float, Item, Place]]) -> tuple[float, float]:
    """The slope and the bias that turn the log odds of findings into those of their being true."""
    rows = np.array([(score, 1) for score, _, _ in found])
    is_true, line = np.array([place.touches_mistake for _, _, place in found]), np.array([1.0, 0.0])
    for _ in range(20):
        chances = 1 / (1 + np.exp(-rows @ line))
        line -= 0.5 * np.linalg.solve((rows.T * chances * (1 - chances)) @ rows, rows.T @ (chances - is_true))
    return float(line[0]), float(line[1])


def gather(data: Path, checker: Checker, step: int = 1) -> tuple[list[tuple[Place, float]], list[Place], int]:
    """The places to fit on with their importance, and the reviewed documentation's places and words.

    One in every `step` of the mined and the swapped mistakes is taken.
    """

    def read(*names: str) -> list[Item]:
        texts = ((data / f"errors/{name}.jsonl").read_text(encoding="utf-8") for name in names)
        return [json.loads(line) for text in texts for line in text.split("\n") if line]

    def fold(item: Item) -> int:
        return zlib.crc32(item["source"].split("@")[0].encode()) % 3

    # These gave the counts of slips, so each third of their repositories gets the counts of the others.
    mined, fixed = read("docs_dev", "docs_more", "comments_dev"), checker.places(read("zesch_en_natural_train"))
    for own in range(3):
        counted = [one for one in mined if fold(one) != own]
        fixed += checker.places([one for one in mined[::step] if fold(one) == own], counted)
    documentation = read("docs_reviewed_dev")
    reviewed = checker.places(documentation)
    marked = reviewed + checker.places(read("cweb_dev"))
    examples = [(place, FIXED) for place in fixed + marked if any(place.mends)]
    examples += [(place, SWAPPED) for place in checker.places(swaps(data)[::step]) if any(place.mends)]
    examples += [(place, 1.0) for place in marked if not place.is_near_mistake and not any(place.mends)]
    return examples, reviewed, sum(len(WORD.findall(item["text"])) for item in documentation)


def calibrated(names: list[str], examples: list[tuple[Place, float]], reviewed: Table, words: int) -> Floats:
    """The weights that give the log odds of a mistake in real text."""
    places, importance = zip(*examples, strict=True)
    weights = regress(Table(list(places), names), np.array(importance))
    groups = {scope: row["scopes"][1] for row in reviewed.rows for scope in row["scopes"]}

    # Mistakes were far thicker among the examples than they are in real text. Carelessness hangs on
    # the calibration, so that is repeated.
    for group in ("context", "spelling") * 3:
        found = [one for one in reviewed.findings(weights) if group in one[1]["scopes"]]
        slope, bias = calibrate(found[: words // (600 if group == "context" else 2500)])
        weights *= [slope if groups[name.split(".")[0]] == group else 1 for name in names]
        weights[names.index(f"{group}.log_odds")] += slope - 1
        weights[names.index(f"{group}.bias")] += bias
    return weights


def threshold(scope: str, alarms: float, reviewed: Table, weights: Floats, words: int) -> float:
    """The log odds that leave a scope with so many false alarms in 1,000 words."""
    found = reviewed.findings(weights)
    false = [score for score, row, place in found if scope in row["scopes"] and not place.touches_mistake]
    return sorted(false, reverse=True)[int(alarms * words / 1000)]


def fit(names: list[str], examples: list[tuple[Place, float]], reviewed: Table, words: int) -> dict[str, float]:
    weights = calibrated(names, examples, reviewed, words)
    allowing = partial(threshold, reviewed=reviewed, weights=weights, words=words)
    policy = {f"threshold.{level}": allowing("context", alarms) for level, alarms in IN_CONTEXT.items()}
    policy["spelling.allowance"] = policy["threshold.normal"] - allowing("spelling", OF_SPELLING)
    policy["threshold.fix"] = max(allowing("misspelling", 0) + FIX_MARGIN, LEAST_FOR_MISSPELLING)
    policy["set.credit"] = policy["threshold.fix"] - LEAST_FOR_REAL_WORD
    policy["doubled.credit"] = policy["threshold.fix"] - max(allowing("doubled", 0) + FIX_MARGIN, LEAST_FOR_REAL_WORD)
    return policy | dict(zip(names, weights.tolist(), strict=True))


def weights_named(old: Iterable[str]) -> list[str]:
    """The names in the lines of a policy that are regressed, and not set by false alarms."""
    names = [line.split()[0] for line in old if line.strip() and not line.startswith("#")]
    return [name for name in names if not re.search(r"^threshold\.|\.(allowance|credit|beyond_question)$", name)]


def main(data: Path, model: str, motjuste: str) -> None:
    names = weights_named(sys.stdin)
    with tempfile.TemporaryDirectory() as folder:
        examples, reviewed, words = gather(
            data, Checker([motjuste, "experiment", "candidates", "--model", model], Path(folder))
        )
    policy = fit(names, examples, Table(reviewed, names), words)
    print(HEADING, *(f"{name}\t{weight:.2f}" for name, weight in policy.items()), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3] if len(sys.argv) == 4 else "motjuste")
