"""Accuracy on errors that are planted here."""

import itertools
import random
import re
from collections import Counter
from typing import Any

from harness import Bench, row, run, table

WORD = re.compile(r"\w+(?:['’-]\w+)*")


def reliability(bench: Bench) -> None:
    """Swaps one in a hundred occurrences of the sets' words, as confidences assume."""
    sets = [
        line.lower().split()
        for line in (bench.data / "sets-21.txt").read_text(encoding="utf-8").splitlines()
        if line[:1] != "#"
    ]
    rivals = {word: [other for other in members if other != word] for members in sets for word in members}
    rng, lines, swapped = random.Random(0), [], {}
    for number, line in enumerate(bench.unpacked("test/brown.txt.zst").read_text(encoding="utf-8").split("\n"), 1):
        changed, copied = "", 0
        for match in WORD.finditer(line):
            if match[0] in rivals and rng.random() < 0.01:
                changed += line[copied : match.start()]
                swapped[number, len(changed) + 1] = match[0]
                changed, copied = changed + rng.choice(rivals[match[0]]), match.end()
        lines.append(changed + line[copied:])
    planted = bench.work / "planted.txt"
    planted.write_text("\n".join(lines), encoding="utf-8")
    findings = run(
        bench.motjuste, "check", "--model", bench.reference(), "--kinds=confusable", "--format=json", planted
    ).json()
    findings = [found for found in findings if [word.lower() for word in found["set"]] in sets]
    table("Reliability on Brown, with 1% of the 21 sets' words swapped", "Confidence", "Findings", "Right")
    for low, high in itertools.pairwise([0, 0.5, 0.7, 0.85, 0.95, 0.99, 1.01]):
        right = [(found["line"], found["column"]) in swapped for found in findings if low <= found["confidence"] < high]
        row(f"{low} to {min(high, 1)}", len(right), f"{sum(right) / max(len(right), 1):.0%}")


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


def languages(bench: Bench) -> None:
    table(
        "Whitelaw's noise in each corpus's last 100,000 words, with no word list",
        "Language",
        "TER",
        "SIF",
        "Aspell's TER",
    )
    for language in "de", "ru":
        lines = run("zstd", "-dc", *(bench.data / language).glob("*.zst")).output.split("\n")
        held_out = sum(
            total <= 100_000 for total in itertools.accumulate(len(line.split()) for line in reversed(lines))
        )
        train, test, errors, model = (bench.work / f"{language}.{end}" for end in ("train", "test", "jsonl", "model"))
        train.write_text("\n".join(lines[:-held_out]), encoding="utf-8")
        test.write_text("\n\n".join(lines[-held_out:]), encoding="utf-8")
        run(bench.motjuste, "train", train, "--language", language, "--sets=auto", "--output", model)
        planted = run(bench.motjuste, "corpus", "plant", test, "--noise")
        errors.write_text(planted.output, encoding="utf-8")
        rates = run(
            bench.motjuste, "experiment", "errors", errors, "--model", model, "--format=json", "--output", bench.work
        ).json()[-1]
        row(
            language,
            f"{rates['ter']:.2%}",
            f"{rates['sif']:.1%}",
            f"{aspell_error_rate(bench, language, planted.json(), rates['words']):.2%}",
        )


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
