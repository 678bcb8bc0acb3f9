"""Finds the wrong words that a spelling checker passes, with models learned from raw text.

>>> import motjuste
>>> motjuste.fix("It is better then ever.")
'It is better than ever.'

`check`, `fix`, `predict` and `learn` are the methods of the built-in English `Model`.
"""

from importlib.metadata import version

from ._igtree import IGTree
from ._native import Finding, Model, Prediction, train

__all__ = ["Finding", "IGTree", "Model", "Prediction", "check", "fix", "learn", "predict", "train"]
__version__ = version("motjuste")

_english = Model.english()
check = _english.check
fix = _english.fix
learn = _english.learn
predict = _english.predict
