"""Accuracy in other languages, and on errors that are planted here."""

import itertools
import json
import re
import statistics
from collections import Counter
from pathlib import Path
from typing import Any

from harness import Bench, median, row, run, table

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


def pronunciations(bench: Bench, tag: str, corpus: Path) -> Path:
    """The sounds of the commonest words in a folder, by espeak-ng."""
    text = run("zstd", "-dc", *sorted(corpus.glob("*.zst"))).output
    counts = Counter(re.findall(r"[^\W\d_]+(?:['’][^\W\d_]+)*", text.lower()))
    words, path = [word for word, _ in counts.most_common(20_000)], bench.work / f"{tag}.tsv"
    path.write_text("".join(f"{word}\n" for word in words), encoding="utf-8")
    sounds = run("espeak-ng", "-q", "--ipa", "-v", tag, stdin=path).output.splitlines()
    path.write_text("".join(f"{word}\t{said}\n" for word, said in zip(words, sounds, strict=True)), encoding="utf-8")
    return path


def reviewed(bench: Bench, path: Path, model: Path) -> None:
    """How many findings touch a marked mistake."""
    items, plain = [json.loads(line) for line in bench.lines(path)], bench.work / "reviewed.txt"
    plain.write_text("".join(item["text"] + "\n\n" for item in items), encoding="utf-8")
    findings = run(bench.motjuste, "check", plain, "--model", model, "--format=json").json()
    false = [
        found
        for found in findings
        if not any(
            found["column"] - 1 < max(error["end"], error["start"] + 1) and error["start"] < found["end_column"] - 1
            for error in items[found["line"] // 2]["errors"]
        )
    ]
    true, claimed = len(findings) - len(false), statistics.mean(found["confidence"] for found in findings)
    row("True findings", f"{true} of {len(findings)}, {true / len(findings):.0%}; {claimed:.0%} is claimed")
    words = sum(len(WORD.findall(item["text"])) for item in items)
    row("False fixes in 1,000 words", f"{1000 * sum(found['action'] == 'fix' for found in false) / words:.3f}")


def by_ear(bench: Bench, text: Path, model: Path) -> float:
    """The share of Spanish words that are mended after `ll` is put for `y` before a vowel, or `y` for `ll`."""
    items = []
    for line in bench.lines(text):
        if match := re.search(r"\b[a-zñáéíóú]*(ll|y)[aeiouáéíóú][a-zñáéíóú]*", line):
            wrong = line[match.start() : match.start(1)] + ("y" if match[1] == "ll" else "ll")
            wrong += line[match.end(1) : match.end()]
            error = {"start": match.start(), "end": match.start() + len(wrong), "wrong": wrong, "right": match[0]}
            planted = line[: match.start()] + wrong + line[match.end() :]
            items.append({"text": planted, "errors": [error | {"kind": "non-word", "class": "spelling"}]})
        else:
            items.append({"text": line, "errors": []})
    path = bench.work / "by_ear.jsonl"
    path.write_text("".join(json.dumps(item) + "\n" for item in items), encoding="utf-8")
    return float(bench.experiment("mended", path, "--model", model)[0]["mended"])


def trained(bench: Bench, tag: str, corpus: Path, dictionary: str | None = None, voice: str | None = None) -> Path:
    """Starts a table for a model, which it trains unless the work folder has it."""
    model = bench.work / f"{dictionary or tag}.model"
    table(model.stem, "Measure", "Result")
    if not model.exists():
        flags = [f"--words=/usr/share/hunspell/{dictionary}.dic"] if dictionary else []
        flags += [f"--pronunciations={pronunciations(bench, voice, corpus)}"] if voice else []
        done = run(bench.motjuste, "train", corpus, "--language", tag, "--sets=auto", *flags, "--output", model)
        row("Training", f"{done.processor_seconds:.0f} s of processor time")
    return model


def swaps(bench: Bench, text: Path, sets: Path, model: Path) -> None:
    row("Alarms", bench.experiment("alarms", text, "--model", model)[0])
    row("Swaps mended", f"{bench.experiment('swaps', text, '--sets', sets, '--model', model)[-1]['found']:.0%}")


def portuguese(bench: Bench) -> None:
    """A language that the project has no file for, before and after `sets train`."""
    corpus, sets, named = bench.data / "pt", bench.data / "sets-pt.txt", bench.work / "named.model"
    model, guide = trained(bench, "pt", corpus, "pt_BR", "pt-br"), bench.unpacked("test/pt-guide.txt.zst")
    swaps(bench, guide, sets, model)
    words = len(guide.read_text(encoding="utf-8").split())
    seconds = median(5, bench.motjuste, "check", guide, "--model", model, "--threads=1").processor_seconds
    row("Words a second, start to exit", f"{words / seconds:,.0f}")
    done = run(bench.motjuste, "sets", "train", sets, "--corpus", corpus, "--model", model, "--output", named)
    row("`sets train`", f"{done.seconds:.1f} s, {(named.stat().st_size - model.stat().st_size) / 1e6:.1f} MB added")
    swaps(bench, guide, sets, named)


def languages(bench: Bench) -> None:
    portuguese(bench)
    german = bench.work / "sets-de.txt"
    german.write_text("das dass\n", encoding="utf-8")
    for tag, dictionary, voice in ("fr", None, None), ("es", "es_ES", "es"), ("de", None, None):
        model, news = trained(bench, tag, bench.data / tag, dictionary, voice), bench.data / f"test/{tag}-news.txt.zst"
        swaps(bench, news, german if tag == "de" else bench.data / f"sets-{tag}.txt", model)
        if tag == "fr":
            reviewed(bench, bench.data / "test/fr-news-reviewed.jsonl", model)
        if tag == "es":
            row("`ll` and `y` mended", f"{by_ear(bench, news, model):.0%}")


def noise(bench: Bench) -> None:
    """Whitelaw's total error rate, with misspellings planted in the last 100,000 words of a corpus."""
    for tag, dictionary in ("de", "de_DE"), ("ru", "ru_RU"):
        (train, test), errors = split(bench, tag), bench.work / "noise.jsonl"
        model, planted = trained(bench, tag, train, dictionary), run(bench.motjuste, "corpus", "plant", test, "--noise")
        errors.write_text(planted.output, encoding="utf-8")
        rates = bench.experiment("errors", errors, "--model", model, "--output", bench.work)[-1]
        row("TER", f"{rates['ter']:.2%}")
        row("Aspell's TER", f"{aspell_error_rate(bench, tag, planted.json(), rates['words']):.2%}")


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
