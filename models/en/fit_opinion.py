#!/usr/bin/env python3
"""Fits the weights of the second opinion, as fit_policy.py fits the policy.

usage: fit_opinion.py DATA NAME [MOTJUSTE] < old.tsv > fitted.tsv

src/opinion/causal.tsv is fitted with the NAME `default`, and masked.tsv with `distilbert/distilroberta-base`.
MOTJUSTE must have the feature `second-opinion`, and have downloaded that model.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from fit_policy import Checker, Place, Table, calibrated, gather, threshold, weights_named

HEADING = "# Fitted by models/en/fit_opinion.py. docs/second-opinion.md says what the names mean."

# The false alarms that 1,000 words of reviewed documentation may have, as in fit_policy.py.
IN_CONTEXT, OF_SPELLING = {"low": 0.015, "normal": 0.05, "high": 0.4}, 0.02
# A misspelling is not asked about if it is this much surer than the surest false alarm.
BEYOND_QUESTION = 2.0


def fit(names: list[str], examples: list[tuple[Place, float]], reviewed: Table, words: int) -> dict[str, float]:
    weights = calibrated(names, examples, reviewed, words)
    allowing = partial(threshold, reviewed=reviewed, weights=weights, words=words)
    fitted = {f"threshold.{level}": allowing("context", alarms) for level, alarms in IN_CONTEXT.items()}
    fitted["spelling.allowance"] = fitted["threshold.normal"] - allowing("spelling", OF_SPELLING)
    fitted["spelling.beyond_question"] = allowing("spelling", 0, weights=0 * weights) + BEYOND_QUESTION
    return fitted | dict(zip(names, weights.tolist(), strict=True))


def main(data: Path, name: str, motjuste: str) -> None:
    names, command = weights_named(sys.stdin), [motjuste, "experiment", "candidates", f"--second-opinion={name}"]
    with tempfile.TemporaryDirectory() as folder:
        examples, reviewed, words = gather(data, Checker(command, Path(folder)), step=4)
    fitted = fit(names, examples, Table(reviewed, names), words)
    print(HEADING, *(f"{term}\t{weight:.2f}" for term, weight in fitted.items()), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3] if len(sys.argv) == 4 else "motjuste")
