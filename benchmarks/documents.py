"""Accuracy on mistakes that people made, and on text that is taken to be right."""

import itertools
import json
import math
import re
import statistics
from pathlib import Path
from typing import Any

import peers
from harness import Bench, row, run, table

MISTAKES, REVIEWED = "test/docs_apart.jsonl", "test/docs_reviewed_apart.jsonl"
BROWN, EVERYDAY = "test/brown.txt.zst", "test/everyday_apart.jsonl"


def mended(bench: Bench, path: Path, *flags: str) -> dict[str, float]:
    return {one["class"]: one["mended"] for one in bench.experiment("mended", path, *flags)}


def alarms(bench: Bench, name: str, *flags: str) -> dict[str, Any]:
    return bench.experiment("alarms", bench.data / name, *flags)[0]


def items(bench: Bench, name: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in bench.lines(name)]


def judged(bench: Bench, checker: peers.Peer) -> tuple[list[tuple[peers.Found, bool]], float]:
    """A checker's findings in the reviewed text, whether each touches a marked mistake, and its processor time."""
    marked = items(bench, REVIEWED)

    def is_true(found: peers.Found) -> bool:
        start, end = found["start"], max(found["end"], found["start"] + 1)
        errors = marked[found["text"]]["errors"]
        return any(start < max(one["end"], one["start"] + 1) and one["start"] < end for one in errors)

    findings, seconds = peers.timed(bench, checker, [item["text"] for item in marked])
    return [(found, is_true(found)) for found in findings], seconds


def compare(title: str, bench: Bench, checkers: dict[str, peers.Peer]) -> None:
    """The mistakes that each checker mends, its false alarms for each 1,000 words, and its speed."""
    texts = [item["text"] for item in items(bench, MISTAKES)]
    words = sum(len(re.findall(r"\w+(?:['’-]\w+)*", item["text"])) for item in items(bench, REVIEWED))
    shares = [mended(bench, bench.data / MISTAKES, *peers.flags(bench, one, texts)) for one in checkers.values()]
    findings, seconds = zip(*(judged(bench, one) for one in checkers.values()), strict=True)
    table(title, "", *checkers)
    for name in shares[0]:
        row(name, *(f"{own[name]:.1%}" for own in shares))
    for name, sorts in ("in context", [True]), ("of spelling", [False]), ("in all", [True, False]):
        false = (sum(not is_true and found["in_context"] in sorts for found, is_true in own) for own in findings)
        row(f"False alarms {name}", *(f"{1000 * count / words:.2f}" for count in false))
    row(f"Findings in {words:,} words", *(f"{len(own):,}" for own in findings))
    row("Findings that are true", *(f"{statistics.mean(is_true for _, is_true in own):.1%}" for own in findings))
    row("Words a second of processor time", *(f"{words / own:,.0f}" for own in seconds))


def against_peers(bench: Bench) -> None:
    ours = {"Built-in": peers.motjuste()}
    if bench.second_opinion:
        ours["With a second opinion"] = peers.motjuste(bench.second_opinion)
    compare("Documentation, beside the peers", bench, ours | peers.PEERS)


def lone(bench: Bench) -> None:
    """Each slip in a file of its own, which is how they stand in real files. The peers read no further."""
    ours = {"Built-in": peers.motjuste(is_each_alone=True)}
    if bench.second_opinion:
        ours["With a second opinion"] = peers.motjuste(bench.second_opinion, is_each_alone=True)
    checkers = ours | peers.PEERS
    for name in EVERYDAY, MISTAKES:
        texts = [item["text"] for item in items(bench, name)]
        scores = [
            bench.experiment("mended", bench.data / name, *peers.flags(bench, one, texts)) for one in checkers.values()
        ]
        table(f"Lone slips in {name}: found, and mended", "", *checkers)
        for own in zip(*scores, strict=True):
            row(own[0]["class"], *(f"{one['found']:.1%}, {one['mended']:.1%}" for one in own))


def settings(bench: Bench) -> None:
    checkers = {level: peers.motjuste(f"--sensitivity={level}") for level in ("low", "high")}
    checkers["IGTree"] = peers.motjuste("--method=igtree")
    checkers |= {name: peers.motjuste(*flags) for name, flags in bench.models().items() if flags}
    compare("Documentation, with other settings", bench, checkers)


def models(bench: Bench) -> None:
    for name, flags in bench.models().items():
        table(f"The {name} model", "Measure", "Result")
        row("Alarms in Brown", alarms(bench, BROWN, *flags))
        row(
            "Brown, 21 sets",
            bench.experiment("swaps", bench.data / BROWN, f"--sets={bench.data}/sets-21.txt", *flags)[-1],
        )
        row("Brown, next words", bench.experiment("next", bench.unpacked(BROWN), "--words=200K", *flags)[0])
        for errors in "jfleg_dev", "cweb_dev", "zesch_en_natural_train", "zesch_en_artificial_token":
            for one in bench.experiment("mended", bench.data / f"errors/{errors}.jsonl", *flags):
                if one["class"].endswith("-word"):
                    row(f"{errors}, {one['class']}", f"found {one['found']:.0%}, mended {one['mended']:.0%}")


def confidence(bench: Bench) -> None:
    findings, _ = judged(bench, peers.motjuste("--sensitivity=high"))
    table("Confidence in the reviewed documentation", "From", "Findings", "Claimed", "True")
    for low, high in itertools.pairwise([0, 0.5, 0.7, 0.9, 1.01]):
        band = [(found["confidence"], is_true) for found, is_true in findings if low <= found["confidence"] < high]
        row(low, len(band), *(f"{statistics.mean(column):.2f}" for column in zip(*band, strict=True)))


def own_text(bench: Bench) -> None:
    """Learns the documentation, mistakes and all, and scores on it. Then the same for unseen news."""
    text, model = bench.work / "own.txt", bench.work / "own.model"
    own = f"--model={model}"
    learned = items(bench, REVIEWED) + items(bench, MISTAKES)
    text.write_text("\n\n".join(item["text"] for item in learned), encoding="utf-8")
    run(bench.motjuste, "learn", text, "--output", model)
    compare("Checking the text that was learned", bench, {"After learning": peers.motjuste(own)})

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
