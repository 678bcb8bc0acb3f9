#!/usr/bin/env python3
"""Fits the weights of the second opinion, as fit_policy.py fits the policy.

usage: fit_opinion.py DATA WORK_FOLDER NAME [MOTJUSTE] < old.tsv > fitted.tsv

src/check/opinion/causal.tsv is fitted with the NAME `default`, and masked.tsv with `distilbert/distilroberta-base`.
MOTJUSTE must have the feature `second-opinion`, and have downloaded that model.
"""

import sys
import tempfile
from pathlib import Path

from fit_policy import Checker, Fit, gather, oanc, weights_named

HEADING = "# Fitted by models/en/fit_opinion.py. docs/second-opinion.md says what the names mean."

# The false alarms that 1,000 words of reviewed documentation may have, as in fit_policy.py.
IN_CONTEXT, OF_SPELLING = {"low": 0.015, "normal": 0.05, "high": 0.4}, 0.02
# A misspelling is not asked about if it is this much surer than the surest false alarm.
BEYOND_QUESTION = 2.0


def main(data: Path, work: Path, name: str, motjuste: str) -> None:
    names, command = weights_named(sys.stdin), [motjuste, "experiment", "candidates", f"--second-opinion={name}"]
    with tempfile.TemporaryDirectory() as folder:
        fit = Fit(names, *gather(data, work, Checker(command, Path(folder)), oanc(data), step=4))
    surest = fit.threshold("spelling", 0, is_corrected=False)
    fit.print(HEADING, fit.thresholds(IN_CONTEXT, OF_SPELLING) | {"spelling.beyond_question": surest + BEYOND_QUESTION})


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3], sys.argv[4] if len(sys.argv) == 5 else "motjuste")
