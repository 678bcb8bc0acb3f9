#!/usr/bin/env python3
"""Fits the built-in model's policy on mistakes that people made, against false alarms in reviewed text.

usage: fit_policy.py DATA WORK_FOLDER MODEL [MOTJUSTE] < policy.tsv > fitted.tsv

DATA is the folder that benchmarks/README.md describes, and the manuals of manuals.py are fetched into
the work folder. The weights to fit are those that the old policy names, so a line with a new name adds
one. It needs NumPy and zstd.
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
from pathlib import Path
from typing import Any

import numpy as np
from count_slips import table
from manuals import manuals
from numpy.typing import NDArray

Item = dict[str, Any]
Floats = NDArray[np.float64]

HEADING = "# Fitted by models/en/fit_policy.py. docs/architecture.md says what the names mean."
WORD = re.compile(r"\w+(?:['’-]\w+)*")
# The mark of a place that is neither a mistake nor a false alarm.
EITHER = "="

# What a mistake weighs beside a right word. Mistakes that people fixed show which slips are made in
# documentation. Swaps within the commonest sets stand for the writers whom those do not show.
FIXED, SWAPPED = 0.3, 0.5
# What any place in the manuals weighs. They are eight times as long as the other reviewed text.
IN_MANUALS = 0.5
# A stronger ridge holds back the evidence that is never wrong, such as that of a counted misspelling.
RIDGE = 0.1
# The false alarms that 1,000 words of reviewed documentation may have: in context at each
# sensitivity, and of spelling at the normal one.
IN_CONTEXT, OF_SPELLING = {"low": 0.015, "normal": 0.07, "high": 1.2}, 0.04
# The confidence that a fix needs, so that hardly one in a hundred of those that no caveat stops is wrong.
LEAST_FOR_MISSPELLING, LEAST_FOR_REAL_WORD = math.log(0.9 / 0.1), math.log(0.95 / 0.05)
CREDIT = LEAST_FOR_MISSPELLING - LEAST_FOR_REAL_WORD
FIXING = {"threshold.fix": LEAST_FOR_MISSPELLING, "set.credit": CREDIT, "doubled.credit": CREDIT}


@dataclass
class Place:
    """The candidates at one place of a text, and which of them mend a marked mistake."""

    candidates: list[Item]
    mends: list[bool]
    touches_mistake: bool
    is_near_mistake: bool


@dataclass
class Reviewed:
    """The places of a text that has its mistakes marked, and its length."""

    places: list[Place]
    words: int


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
        unclear = {at for start, end, right in mistakes if right == EITHER for at in range(start, end)}
        found = (json.loads(line)["candidates"] for line in lines)
        return [
            label(own, text, mistakes) for own in found if unclear.isdisjoint(range(own[0]["start"], own[0]["end"]))
        ]

    def reviewed(self, items: list[Item]) -> Reviewed:
        return Reviewed(self.places(items), sum(len(WORD.findall(item["text"])) for item in items))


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


def oanc(data: Path) -> list[str]:
    """Paragraphs of edited prose that the built-in model has not learned from."""
    return subprocess.check_output(["zstd", "-dc", data / "en/oanc.txt.zst"], text=True).split("\n")[::2]


def swaps(data: Path, prose: list[str]) -> list[Item]:
    """Some paragraphs of prose, each with one member of a set put for another."""
    sets = [line.split() for line in (data / "sets-21.txt").read_text().splitlines() if not line.startswith("#")]
    uses: dict[str, list[re.Match[str]]] = {word: [] for members in sets for word in members}
    for match in (one for line in prose if 200 < len(line) < 900 for one in WORD.finditer(line)):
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
        likely = sorted(row["start"] for score, row, _ in found if score > 0)
        reach, expected = 6000, 3.5

        def carelessness(row: Item) -> float:
            near = bisect.bisect(likely, row["start"] + reach) - bisect.bisect(likely, row["start"] - reach)
            return math.log(max(1, near / expected))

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


def gather(
    data: Path, work: Path, checker: Checker, prose: list[str], step: int = 1
) -> tuple[list[tuple[Place, float]], list[Reviewed]]:
    """The places to fit on with their importance, and the reviewed documentation.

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
    edited, others = checker.reviewed(read("docs_reviewed_dev")), checker.reviewed(manuals(work))
    marked = edited.places + checker.places(read("cweb_dev"))
    examples = [(place, FIXED) for place in fixed + marked if any(place.mends)]
    examples += [(place, SWAPPED) for place in checker.places(swaps(data, prose)[::step]) if any(place.mends)]
    examples += [(place, 1.0) for place in marked if not place.is_near_mistake and not any(place.mends)]
    examples += [(place, IN_MANUALS) for place in others.places if not place.is_near_mistake or any(place.mends)]
    return examples, [edited, others]


class Fit:
    """The weights that give the log odds of a mistake in real text, and the thresholds that go with them."""

    def __init__(self, names: list[str], examples: list[tuple[Place, float]], reviewed: list[Reviewed]) -> None:
        places, importance = zip(*examples, strict=True)
        self.names, self.weights = names, regress(Table(list(places), names), np.array(importance))
        self.texts = [(Table(text.places, names), text.words) for text in reviewed]
        # Mistakes were far thicker among the examples than they are in real text. Carelessness hangs on
        # the calibration, so that is repeated.
        for group in ("context", "spelling") * 3:
            self.calibrate(group)

    def calibrate(self, group: str) -> None:
        """Each text has an equal say, since they differ in how well they were edited."""
        words_a_finding, lines = 600 if group == "context" else 2500, []
        for text, words in self.texts:
            found = [one for one in text.findings(self.weights) if group in one[1]["scopes"]]
            lines.append(calibrate(found[: words // words_a_finding]))
        slope, bias = np.mean(lines, axis=0)
        groups = {scope: row["scopes"][1] for row in self.texts[-1][0].rows for scope in row["scopes"]}
        self.weights *= [slope if groups[name.split(".")[0]] == group else 1 for name in self.names]
        self.weights[self.names.index(f"{group}.log_odds")] += slope - 1
        self.weights[self.names.index(f"{group}.bias")] += bias

    def threshold(self, scope: str, alarms: float, is_corrected: bool = True, set_allowance: float = 0) -> float:
        """The log odds that leave a scope with so many false alarms in 1,000 words."""
        found = (one for text, _ in self.texts for one in text.findings(self.weights * is_corrected))
        false = [
            score + set_allowance * ("set" in row["scopes"])
            for score, row, place in found
            if scope in row["scopes"] and not place.touches_mistake
        ]
        return sorted(false, reverse=True)[int(alarms * sum(words for _, words in self.texts) / 1000)]

    def thresholds(
        self, in_context: dict[str, float], of_spelling: float, set_allowance: float = 0
    ) -> dict[str, float]:
        """The thresholds for flagging that allow so many false alarms."""
        named = {
            f"threshold.{level}": self.threshold("context", alarms, set_allowance=set_allowance)
            for level, alarms in in_context.items()
        }
        return named | {"spelling.allowance": named["threshold.normal"] - self.threshold("spelling", of_spelling)}

    def print(self, heading: str, thresholds: dict[str, float]) -> None:
        named = thresholds | dict(zip(self.names, self.weights.tolist(), strict=True))
        print(heading, *(f"{name}\t{weight:.2f}" for name, weight in named.items()), sep="\n")


def weights_named(old: Iterable[str]) -> list[str]:
    """The names in the lines of a policy that are regressed, and not set by false alarms."""
    names = [line.split()[0] for line in old if line.strip() and not line.startswith("#")]
    return [name for name in names if not re.search(r"^threshold\.|\.(allowance|credit|beyond_question)$", name)]


def main(data: Path, work: Path, model: str, motjuste: str) -> None:
    names, command = weights_named(sys.stdin), [motjuste, "experiment", "candidates", "--model", model]
    with tempfile.TemporaryDirectory() as folder:
        fit = Fit(names, *gather(data, work, Checker(command, Path(folder)), oanc(data)))
    fit.print(HEADING, fit.thresholds(IN_CONTEXT, OF_SPELLING) | FIXING)


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3], sys.argv[4] if len(sys.argv) == 5 else "motjuste")
