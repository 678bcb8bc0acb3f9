"""Finds the wrong words that a spelling checker passes, with models learned from raw text.

>>> import motjuste
>>> motjuste.fix("It is better then ever.")
'It is better than ever.'

`check`, `fix`, `predict`, `phrase` and `learn` are the methods of the built-in English `Model`.
"""

from importlib.metadata import version

from ._igtree import IGTree
from ._native import Finding, History, Model, Phrase, Prediction, SetReport, train

__all__ = [
    "Finding",
    "History",
    "IGTree",
    "Model",
    "Phrase",
    "Prediction",
    "SetReport",
    "check",
    "fix",
    "learn",
    "phrase",
    "predict",
    "train",
]
__version__ = version("motjuste")

_english = Model.english()
check = _english.check
fix = _english.fix
learn = _english.learn
phrase = _english.phrase
predict = _english.predict
