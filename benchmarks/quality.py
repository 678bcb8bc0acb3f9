"""Accuracy in other languages, and on errors that are planted here."""

import itertools
import re
from collections import Counter
from pathlib import Path
from typing import Any

from harness import Bench, row, run, table

WORD = re.compile(r"\w+(?:['’-]\w+)*")


def aspell_error_rate(bench: Bench, language: str, items: list[dict[str, Any]], words: int) -> float:
    """TER, if Aspell's first suggestion is always applied."""
    tokens = [
        [(match.start(), match[0]) for match in WORD.finditer(item["text"]) if match[0].isalpha()] for item in items
    ]
    distinct, path = sorted({word for line in tokens for _, word in line}), bench.work / "words.txt"
    path.write_text("".join(f"^{word}\n" for word in distinct), encoding="utf-8")
    replies = run("aspell", "-a", f"--lang={language}", "--encoding=utf-8", stdin=path).output
    corrections = dict(re.findall(r"^[&#] (\S+) [\d ]+:? ?([^,\n]*)", replies, flags=re.MULTILINE))
    wrong = 0
    for item, line in zip(items, tokens, strict=True):
        starts = {error["start"] for error in item["errors"]}
        wrong += sum(corrections.get(error["wrong"], "").lower() != error["right"].lower() for error in item["errors"])
        wrong += sum(start not in starts and word in corrections for start, word in line)
    return wrong / words


def split(bench: Bench, language: str) -> tuple[Path, Path]:
    """A language's corpus without its last 100,000 words, and those."""
    lines = run("zstd", "-dc", *(bench.data / language).glob("*.zst")).output.split("\n")
    held_out = sum(total <= 100_000 for total in itertools.accumulate(len(line.split()) for line in reversed(lines)))
    train, test = (bench.work / f"{language}.{end}" for end in ("train", "test"))
    train.write_text("\n".join(lines[:-held_out]), encoding="utf-8")
    test.write_text("\n\n".join(lines[-held_out:]), encoding="utf-8")
    return train, test


def language(bench: Bench, tag: str, dictionary: str | None = None) -> None:
    """Trains a model unless the work folder has it, and scores it."""
    (train, test), model = split(bench, tag), bench.work / f"{dictionary or tag}.model"
    if not model.exists():
        words = [f"--words=/usr/share/hunspell/{dictionary}.dic"] if dictionary else []
        run(bench.motjuste, "train", train, "--language", tag, "--sets=auto", *words, "--output", model)
    table(f"{tag}, with {dictionary or 'no word list'}", "Measure", "Result")
    news, sets = bench.data / f"test/{tag}-news.txt.zst", bench.data / f"sets-{tag}.txt"
    text = news if news.exists() else test
    row(f"Alarms in {text.name}", bench.experiment("alarms", text, "--model", model)[0])
    if tag == "de":
        sets = bench.work / "sets.txt"
        sets.write_text("das dass\n", encoding="utf-8")
    if sets.exists():
        scores = bench.experiment("swaps", text, "--sets", sets, "--model", model)
        row("Swaps found", ", ".join(f"{one['set']} {one['found']:.0%}" for one in (scores[0], scores[-1])))
    if tag in ("de", "ru"):
        planted, errors = run(bench.motjuste, "corpus", "plant", test, "--noise"), bench.work / "noise.jsonl"
        errors.write_text(planted.output, encoding="utf-8")
        rates = bench.experiment("errors", errors, "--model", model, "--output", bench.work)[-1]
        row("TER", f"{rates['ter']:.2%}")
        row("Aspell's TER", f"{aspell_error_rate(bench, tag, planted.json(), rates['words']):.2%}")


def languages(bench: Bench) -> None:
    for tag, dictionary in ("fr", None), ("fr", "fr_FR"), ("de", None), ("tr", None), ("ru", None), ("ru", "ru_RU"):
        language(bench, tag, dictionary)


def typos(bench: Bench) -> None:
    table("`corpus typos` on planted typos, by distinct typo", "Corpus", "Planted", "Precision", "Recall", "F")
    for name in "en/openstax.txt.zst", "nl/kamer.txt.zst":
        items = run(bench.motjuste, "corpus", "plant", bench.data / name, "--noise=0.05").json()
        dirty = bench.work / "dirty.txt"
        dirty.write_text("\n".join(item["text"] for item in items), encoding="utf-8")
        planted = Counter(
            (error["wrong"].lower(), error["right"].lower())
            for item in items
            for error in item["errors"]
            if error["kind"] == "non-word"
        )
        listed = [
            (typo["wrong"], typo["right"])
            for typo in run(bench.motjuste, "corpus", "typos", dirty, "--format=json").json()
        ]
        right = sum(pair in planted for pair in listed)
        row(
            name,
            len(planted),
            *(
                f"{share:.2f}"
                for share in (right / len(listed), right / len(planted), 2 * right / (len(listed) + len(planted)))
            ),
        )
