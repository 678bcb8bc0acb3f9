from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Literal, TypeAlias, final

__all__ = ["Finding", "History", "Model", "Phrase", "Prediction", "SetReport", "Tree", "main", "train"]

_Path: TypeAlias = str | PathLike[str]
_Source: TypeAlias = _Path | Iterable[_Path]
_Sensitivity: TypeAlias = Literal["low", "normal", "high"]

@final
class Finding:
    @property
    def word(self) -> str: ...
    @property
    def suggestions(self) -> list[str]: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def line(self) -> int: ...
    @property
    def column(self) -> int: ...
    @property
    def kind(self) -> str: ...
    @property
    def confidence(self) -> float: ...
    @property
    def action(self) -> Literal["fix", "flag"]: ...
    @property
    def rule(self) -> str: ...
    @property
    def message(self) -> str: ...
    @property
    def explanation(self) -> str | None: ...
    @property
    def refusal(self) -> str | None: ...

@final
class Prediction:
    @property
    def word(self) -> str: ...
    @property
    def probability(self) -> float: ...
    @property
    def replaces(self) -> str: ...

@final
class Phrase:
    @property
    def text(self) -> str: ...
    @property
    def probability(self) -> float: ...
    @property
    def replaces(self) -> str: ...

@final
class History:
    def __new__(cls, path: _Path) -> History: ...
    def remember(self, text: str) -> None: ...
    def forget(self, phrase: str) -> int: ...
    def block(self, word: str) -> None: ...
    def unblock(self, word: str) -> None: ...
    def texts(self) -> list[str]: ...
    def blocked(self) -> list[str]: ...

@final
class Model:
    @staticmethod
    def english() -> Model: ...
    @staticmethod
    def open(path: _Path) -> Model: ...
    @staticmethod
    def from_bytes(data: bytes) -> Model: ...
    def save(self, path: _Path) -> None: ...
    @property
    def language(self) -> str | None: ...
    def check(
        self,
        text: _Path,
        *,
        markup: str | None = None,
        sensitivity: _Sensitivity | None = None,
        kinds: Iterable[str] | None = None,
        accept: Iterable[str] | None = None,
        explain: bool = False,
        unknown_words: bool | None = None,
        variant: Literal["en-GB", "en-US"] | None = None,
        method: Literal["default", "igtree"] = "default",
        config: _Path | None = None,
        second_opinion: bool | _Path | None = None,
    ) -> list[Finding]: ...
    def fix(
        self,
        text: _Path,
        *,
        markup: str | None = None,
        sensitivity: _Sensitivity | None = None,
        kinds: Iterable[str] | None = None,
        accept: Iterable[str] | None = None,
        variant: Literal["en-GB", "en-US"] | None = None,
        method: Literal["default", "igtree"] = "default",
        config: _Path | None = None,
        second_opinion: bool | _Path | None = None,
    ) -> str: ...
    def predict(
        self,
        context: str,
        top: int = 5,
        *,
        complete: bool = False,
        among: Iterable[str] | None = None,
        punctuation: bool = False,
        offensive: bool = False,
        blank: bool = True,
        history: History | None = None,
    ) -> list[Prediction]: ...
    def phrase(
        self, context: str, *, complete: bool = False, offensive: bool = False, history: History | None = None
    ) -> Phrase | None: ...
    def learn(self, text: _Source, output: _Path | None = None, *, sets: _Path | None = None) -> Model: ...
    def train_sets(
        self,
        sets: _Path,
        corpus: _Source,
        output: _Path | None = None,
        *,
        alarms: float | None = None,
        pretokenized: bool = False,
    ) -> tuple[Model, list[SetReport]]: ...

@final
class SetReport:
    @property
    def members(self) -> list[str]: ...
    @property
    def examples(self) -> list[int]: ...
    @property
    def tested(self) -> int: ...
    @property
    def mended(self) -> float: ...
    @property
    def mended_interval(self) -> tuple[float, float]: ...
    @property
    def alarms(self) -> float: ...
    @property
    def alarms_interval(self) -> tuple[float, float]: ...
    @property
    def advice(self) -> str | None: ...

@final
class Tree:
    @staticmethod
    def train(rows: list[list[str]], classes: list[str], weighting: str) -> Tree: ...
    @staticmethod
    def open(path: _Path) -> Tree: ...
    def save(self, path: _Path) -> None: ...
    def classify(self, rows: list[list[str]]) -> list[tuple[str, list[tuple[str, int]]]]: ...

def main(arguments: list[str]) -> int: ...
def train(
    corpus: _Source,
    output: _Path | None = None,
    *,
    language: str | None = None,
    sets: _Path | None = None,
    words: Sequence[_Path] | None = None,
    pronunciations: Sequence[_Path] | None = None,
    forms: Sequence[_Path] | None = None,
    errors: Sequence[_Path] | None = None,
    offensive: Sequence[_Path] | None = None,
    max_size: int | None = None,
    memory: int | None = None,
    quick: bool = False,
) -> Model: ...
