"""Accuracy on mistakes that people made, and on text that is taken to be right."""

import itertools
import json
import math
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import peers
from harness import ROOT, Bench, row, run, table

MISTAKES, CLEAN, BROWN = "errors/docs_dev.jsonl", "errors/docs_clean_dev.txt.zst", "test/brown.txt.zst"
COMMENTS = "errors/comments_dev.jsonl"


def mended(bench: Bench, path: Path, *flags: str) -> dict[str, float]:
    return {one["class"]: one["mended"] for one in bench.experiment("mended", path, *flags)}


def alarms(bench: Bench, name: str, *flags: str) -> dict[str, Any]:
    return bench.experiment("alarms", bench.data / name, *flags)[0]


def items(bench: Bench) -> list[dict[str, Any]]:
    return [json.loads(line) for line in bench.lines(MISTAKES)]


def cross_validated(bench: Bench, *flags: str) -> dict[str, float]:
    """Scores each fifth of the repositories with the counts of slips from all the others."""
    folds = 5
    marked = items(bench)
    counted = marked + [json.loads(line) for line in bench.lines(COMMENTS)]
    repositories = [name for name, _ in Counter(map(repository, marked)).most_common()]
    train, test, slips = (bench.work / name for name in ("train.jsonl", "test.jsonl", "slips.tsv"))
    errors: Counter[str] = Counter()
    right: Counter[str] = Counter()
    for fold in range(folds):
        own = repositories[fold::folds]
        train.write_text("".join(json.dumps(one) + "\n" for one in counted if repository(one) not in own), "utf-8")
        test.write_text("".join(json.dumps(one) + "\n" for one in marked if repository(one) in own), "utf-8")
        slips.write_text(run(sys.executable, ROOT / "models/en/count_slips.py", train).output, "utf-8")
        for one in bench.experiment("mended", test, "--slips", slips, *flags):
            errors[one["class"]] += one["errors"]
            right[one["class"]] += round(one["errors"] * one["mended"])
    return {name: right[name] / errors[name] for name in sorted(errors)}


def repository(item: dict[str, Any]) -> str:
    return str(item["source"]).split("@")[0]


def compare(title: str, columns: dict[str, tuple[dict[str, float], dict[str, Any]]]) -> None:
    table(title, "", *columns)
    for name in next(iter(columns.values()))[0]:
        row(name, *(f"{shares[name]:.0%}" for shares, _ in columns.values()))
    for name in "in_context", "spelling":
        row(f"alarms, {name}", *(f"{rates[name]:.2f}" for _, rates in columns.values()))


def against_peers(bench: Bench) -> None:
    columns = {"Built-in": (cross_validated(bench), alarms(bench, CLEAN))}
    for name, peer in peers.PEERS.items():
        texts = [item["text"] for item in items(bench)]
        shares = mended(bench, bench.data / MISTAKES, *peers.flags(bench, peer, texts))
        columns[name] = shares, alarms(bench, CLEAN, *peers.flags(bench, peer, bench.lines(CLEAN)))
    compare("Documentation: mistakes mended, and alarms for each 1,000 words", columns)


def models(bench: Bench) -> None:
    """Each model's figures. The reference model is trained if the work folder lacks it."""
    for name, flags in ("built-in", []), ("reference", [f"--model={bench.reference()}"]):
        table(f"The {name} model", "Measure", "Result")
        for kind, share in cross_validated(bench, *flags).items():
            row(f"Documentation, mended: {kind}", f"{share:.1%}")
        for text in CLEAN, BROWN:
            row(f"Alarms in {text}", alarms(bench, text, *flags))
        row(
            "Brown, 21 sets",
            bench.experiment("swaps", bench.data / BROWN, f"--sets={bench.data}/sets-21.txt", *flags)[-1],
        )
        row("Brown, next words", bench.experiment("next", bench.unpacked(BROWN), *flags)[0])
        for errors in "jfleg_dev", "cweb_dev", "zesch_en_natural_train", "zesch_en_artificial_token":
            for one in bench.experiment("mended", bench.data / f"errors/{errors}.jsonl", *flags):
                if one["class"].endswith("-word"):
                    row(f"{errors}, {one['class']}", f"found {one['found']:.0%}, mended {one['mended']:.0%}")


def confidence(bench: Bench) -> None:
    """Hides marked paragraphs among clean ones, about as thinly as careful text has slips."""
    slips_a_word, folds = 0.003, 6
    clean, marked = bench.lines(CLEAN), items(bench)
    wanted = int(slips_a_word * sum(len(text.split()) for text in clean))
    edges = [0, 0.7, 0.85, 0.95, 0.99]
    tally: Counter[tuple[bool, float, bool]] = Counter()
    some = marked[::folds][:wanted]
    places = {turn * len(clean) // len(some): item for turn, item in enumerate(some)}
    mixed: list[dict[str, Any]] = [
        one for at, text in enumerate(clean) for one in ({"text": text, "errors": []}, places.get(at)) if one
    ]
    path = bench.work / "mixed.txt"
    path.write_text("\n\n".join(item["text"] for item in mixed), encoding="utf-8")
    for one in run(bench.motjuste, "check", "--sensitivity=high", "--format=json", path).json():
        errors = mixed[(one["line"] - 1) // 2]["errors"]
        is_right = any(one["column"] - 1 <= error["end"] and error["start"] < one["end_column"] for error in errors)
        band = max(edge for edge in edges if edge <= one["confidence"])
        tally[one["kind"] in ("non-word", "merge", "split"), band, is_right] += one["confidence"] >= 0.5
    table("Findings that touch a marked mistake", "Confidence from", "In context", "Right", "Spelling", "Right")
    for band in edges:
        cells = [(tally[kind, band, True], tally[kind, band, False]) for kind in (False, True)]
        row(band or 0.5, *itertools.chain(*((a + b, f"{a / max(a + b, 1):.0%}") for a, b in cells)))


def own_text(bench: Bench) -> None:
    """Learns the documentation, mistakes and all, and scores on it. Then the same for unseen news."""
    text, model = bench.work / "own.txt", bench.work / "own.model"
    own = f"--model={model}"
    text.write_text("\n\n".join(bench.lines(CLEAN) + [item["text"] for item in items(bench)]), encoding="utf-8")
    run(bench.motjuste, "learn", text, "--output", model)
    both = {"Built-in": [], "After learning": [own]}
    scores = {
        name: (mended(bench, bench.data / MISTAKES, *one), alarms(bench, CLEAN, *one)) for name, one in both.items()
    }
    compare("Checking the text that was learned", scores)

    lines, test = bench.lines("test/reuters.txt.zst"), bench.work / "news.txt"
    test.write_text("\n\n".join(lines[-len(lines) // 20 :]), encoding="utf-8")
    table("The last 5% of Reuters, after learning from its start", "Words", "Learning", "Top three", "Alarms")
    points = []
    for share in 0, 0.0045, 0.015, 0.045, 0.15, 0.45:
        part = lines[: int(share * len(lines))]
        text.write_text("\n\n".join(part), encoding="utf-8")
        took, flags = (run(bench.motjuste, "learn", text, "--output", model), [own]) if part else ("", [])
        rates = bench.experiment("alarms", test, *flags)[0]
        top = bench.experiment("next", test, *flags)[0]["top_k"]
        points.append((len(" ".join(part).split()), top))
        row(f"{points[-1][0]:,}", took, f"{top:.1%}", f"{rates['in_context'] + rates['spelling']:.2f}")
    (bench.work / "learning.svg").write_text(curve(points[0][1], points[1:]), encoding="utf-8")


def curve(base: float, points: list[tuple[int, float]]) -> str:
    """The share of next words in the top three, over the words that were learned."""

    def place(words: float, share: float) -> tuple[float, float]:
        return round(70 + 230 * (math.log10(words) - 3.9), 1), round(290 - 1000 * (share - 0.15), 1)

    def label(at: tuple[float, float], text: str, anchor: str = "middle") -> str:
        return f'<text x="{at[0]}" y="{at[1] - 8}" text-anchor="{anchor}">{text}</text>'

    marks = [f'<circle cx="{x}" cy="{y}" r="3" fill="#1f6fb5"/>' for x, y in itertools.starmap(place, points)]
    marks += [label(place(words, share), f"{share:.1%}") for words, share in points]
    marks += [label(place(words, 0.122), f"{words:,}") for words in (10_000, 100_000, 1_000_000)]
    line = " ".join(f"{x},{y}" for x, y in itertools.starmap(place, points))
    return f"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 345" font-family="sans-serif" font-size="13">
<rect width="640" height="345" fill="white"/>
{label((320, 30), "Next words among the top three, in news that was not learned")}
<path d="M50 290H610" stroke="black"/><path d="M50 {place(1, base)[1]}H610" stroke="grey" stroke-dasharray="4"/>
{label((610, place(1, base)[1]), f"the built-in model alone: {base:.1%}", "end")}
<polyline points="{line}" fill="none" stroke="#1f6fb5" stroke-width="2"/>
{"".join(marks)}
{label((320, 343), "words of one's own text")}
</svg>
"""
