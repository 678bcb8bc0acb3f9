#!/usr/bin/env python3
"""Fits the policy that training gives a model with counts of slips.

usage: fit_default.py DATA WORK_FOLDER REFERENCE [MOTJUSTE] < english.tsv > fitted.tsv

The built-in model has read much documentation, and its policy trusts it there. A user's model has
seldom read the sort of text that it checks, and so this policy is fitted on the reference model of
docs/benchmarks.md. The method is that of fit_policy.py. The work folder must have the corpus of recipe.py.
"""

import sys
import tempfile
from pathlib import Path

from fit_policy import FIXING, Checker, Fit, Place, gather, weights_named

HEADING = "# Fitted by models/en/fit_default.py. docs/architecture.md says what the names mean."

# The sources of the recipe that are prose, and that the reference model has not learned from.
PROSE = ("allofplos", "r-cran-janeaustenr", "datasets-moby-dick", "spelling-corrector", "jargon-text", "jiten")
# What a right word of that prose weighs. Without these, swaps would teach that all prose is suspect.
IN_PROSE = 0.5
# A set is there because some writers confuse it, whom the mistakes of documentation do not show. This
# much mends 82% of the swaps in the other half of the prose.
SET_ALLOWANCE = 2.0
# The false alarms that 1,000 words of reviewed documentation may have, as in fit_policy.py.
IN_CONTEXT, OF_SPELLING = {"low": 0.04, "normal": 0.3, "high": 2.0}, 0.11


def half_of_prose(work: Path) -> list[str]:
    """Every other paragraph, of a sample of some 4 MB from each source."""
    sample: list[str] = []
    for name in PROSE:
        lines = [line for line in (work / f"corpus/{name}.txt").read_text(encoding="utf-8").split("\n") if line]
        sample += lines[:: max(1, sum(map(len, lines)) // 4_000_000)]
    return sample[::2]


def right_words(checker: Checker, prose: list[str]) -> list[tuple[Place, float]]:
    """The places of some prose where nothing is misspelled. Its few mistakes are not marked."""
    places = checker.places([{"text": text, "errors": []} for text in prose if len(text) > 150][::2])
    return [(place, IN_PROSE) for place in places if all("context" in one["scopes"] for one in place.candidates)]


def main(data: Path, work: Path, model: str, motjuste: str) -> None:
    names, command = weights_named(sys.stdin), [motjuste, "experiment", "candidates", "--model", model]
    with tempfile.TemporaryDirectory() as folder:
        checker, prose = Checker(command, Path(folder)), half_of_prose(work)
        examples, reviewed = gather(data, work, checker, prose)
        fit = Fit(names, examples + right_words(checker, prose), reviewed)
    thresholds = fit.thresholds(IN_CONTEXT, OF_SPELLING, SET_ALLOWANCE)
    fit.print(HEADING, thresholds | {"set.allowance": SET_ALLOWANCE} | FIXING)


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3], sys.argv[4] if len(sys.argv) == 5 else "motjuste")
