"""The bare IGTree, as an estimator of scikit-learn's kind. It needs neither that nor NumPy."""

from __future__ import annotations

import importlib
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ._native import Tree

Rows = Iterable[Iterable[Any]]


def _array(values: list[Any]) -> Any:
    try:
        return importlib.import_module("numpy").array(values)
    except ImportError:
        return values


def _strings(rows: Any) -> list[list[str]]:
    # A data frame would iterate over the names of its columns.
    return [[str(value) for value in row] for row in (rows.to_numpy() if hasattr(rows, "to_numpy") else rows)]


class NotFittedError(ValueError, AttributeError):
    """The tree is asked before `fit`."""


class IGTree:
    """A decision trie that tests symbolic features in the order of their information gain.

    Values are compared as strings, so numbers are symbols too. `weighting` is "gain" or
    "gain-ratio". Results are NumPy arrays where NumPy is installed, and otherwise lists.
    """

    _estimator_type = "classifier"

    def __init__(self, weighting: str = "gain") -> None:
        self.weighting = weighting

    def fit(self, X: Rows, y: Iterable[Any]) -> IGTree:
        """Learns the rows of `X`, whose classes are `y`."""
        rows, labels = _strings(X), list(y)
        classes = sorted(set(labels))
        numbers = {label: str(number) for number, label in enumerate(classes)}
        self._tree = Tree.train(rows, [numbers[label] for label in labels], self.weighting)
        self.classes_ = _array(classes)
        self.n_features_in_ = len(rows[0])
        return self

    def _classify(self, X: Rows) -> list[tuple[str, list[tuple[str, int]]]]:
        if not hasattr(self, "_tree"):
            raise NotFittedError("this IGTree is not fitted yet; call fit first")
        return self._tree.classify(_strings(X))

    def predict(self, X: Rows) -> Any:
        """The class of each row: the commonest at the last node that matches it."""
        return _array([self.classes_[int(number)] for number, _ in self._classify(X)])

    def predict_proba(self, X: Rows) -> Any:
        """For each row, the share of each of `classes_` at the last node that matches it."""
        shares = []
        for _, counts in self._classify(X):
            found, total = dict(counts), sum(count for _, count in counts)
            shares.append([found.get(str(number), 0) / total for number in range(len(self.classes_))])
        return _array(shares)

    def score(self, X: Rows, y: Iterable[Any]) -> float:
        """The share of the rows whose class is predicted."""
        hits = [bool(predicted == label) for predicted, label in zip(self.predict(X), y, strict=True)]
        return sum(hits) / len(hits)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The arguments that it was made with."""
        return {"weighting": self.weighting}

    def set_params(self, **params: Any) -> IGTree:
        """Changes those arguments."""
        self.weighting = params.pop("weighting", self.weighting)
        if params:
            raise ValueError(f"IGTree has no parameter {min(params)!r}")
        return self

    def __sklearn_tags__(self) -> Any:
        utils = importlib.import_module("sklearn.utils")
        return utils.Tags(
            estimator_type="classifier",
            target_tags=utils.TargetTags(required=True),
            classifier_tags=utils.ClassifierTags(),
            input_tags=utils.InputTags(categorical=True, string=True),
        )

    def __getstate__(self) -> dict[str, Any]:
        state = dict(self.__dict__)
        if "_tree" in state:
            with tempfile.TemporaryDirectory() as folder:
                self._tree.save(Path(folder, "tree"))
                state["_tree"] = Path(folder, "tree").read_bytes()
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "_tree" in state:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                Path(folder, "tree").write_bytes(state["_tree"])
                self._tree = Tree.open(Path(folder, "tree"))

    def __repr__(self) -> str:
        return f"IGTree(weighting={self.weighting!r})"
