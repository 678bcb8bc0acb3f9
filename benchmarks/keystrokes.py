"""Typing with a history: the keystrokes that it saves, beside Presage, and what a large one costs."""

import ctypes
import json
import math
import os
import re
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any, Protocol

from harness import Argument, Bench, row, run, table

WORD = re.compile(r"\w+(?:['’-]\w+)*")
TYPED, SUGGESTIONS = 5000, 3
# The texts, and how many words before the typed ones are remembered.
SIZES = {"alice": (0, 1000, 5000, 20_000), "reuters": (0, 1000, 5000, 20_000, 60_000)}


class Aid(Protocol):
    def remember(self, text: str) -> None: ...
    def words(self, before: str, typed: str) -> list[str]: ...
    def phrase(self, before: str) -> str: ...


class Motjuste:
    def __init__(self, pipe: "subprocess.Popen[str]") -> None:
        self.pipe = pipe

    def ask(self, **request: object) -> Any:
        assert self.pipe.stdout
        print(json.dumps(request), file=self.pipe.stdin, flush=True)
        return json.loads(self.pipe.stdout.readline())

    def remember(self, text: str) -> None:
        self.ask(remember=text)

    def words(self, before: str, typed: str) -> list[str]:
        answer = self.ask(context=before + typed, complete=bool(typed), top=SUGGESTIONS)
        return [one["word"] for one in answer["words"]]

    def phrase(self, before: str) -> str:
        return str((self.ask(context=before, phrase=True)["phrase"] or {"text": ""})["text"])


@contextmanager
def motjuste(bench: Bench, *flags: Argument) -> Iterator[Motjuste]:
    command = [str(one) for one in (bench.motjuste, "predict", "--requests", *flags)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as pipe:
        yield Motjuste(pipe)


class Presage:
    """Presage as Debian sets it up, but that it learns a paragraph when that is done."""

    def __init__(self, folder: Path) -> None:
        config = Path("/etc/presage.xml").read_text(encoding="utf-8").replace("${HOME}/.presage", str(folder))
        config = re.sub("(?<=<SUGGESTIONS>)[0-9]+", str(SUGGESTIONS), config)
        (folder / "presage.xml").write_text(config.replace("<ONLINE_LEARNING>yes", "<ONLINE_LEARNING>no"), "utf-8")
        self.library, self.handle = ctypes.CDLL("libpresage.so.1"), ctypes.c_void_p()
        self.past, self.future = ctypes.create_string_buffer(b""), ctypes.create_string_buffer(b"")
        stream = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)
        self.streams = [stream(lambda _: ctypes.addressof(self.past)), stream(lambda _: ctypes.addressof(self.future))]
        path = bytes(folder / "presage.xml")
        self.call("new_with_config", self.streams[0], None, self.streams[1], None, path, ctypes.byref(self.handle))

    def call(self, name: str, *arguments: object) -> None:
        if getattr(self.library, f"presage_{name}")(*arguments):
            raise RuntimeError(f"presage_{name} failed")

    def remember(self, text: str) -> None:
        self.call("learn", self.handle, text.replace("’", "'").encode())

    def words(self, before: str, typed: str) -> list[str]:
        self.past = ctypes.create_string_buffer((before + typed).replace("’", "'").encode())
        offers = ctypes.POINTER(ctypes.c_char_p)()
        self.call("predict", self.handle, ctypes.byref(offers))
        words: list[str] = []
        while offers[len(words)]:
            words.append(offers[len(words)].decode(errors="replace"))
        self.library.presage_free_string_array(offers)
        return words

    def phrase(self, before: str) -> str:
        return ""


def fold(word: str) -> str:
    return word.lower().replace("’", "'")


def type_paragraph(aid: Aid, text: str, tally: Counter[str]) -> None:
    """One key takes a suggestion and the space after it. Phrases are counted apart, and save no keys."""
    words, covered = list(WORD.finditer(text)), 0
    for at, word in enumerate(words):
        before, meant = text[: word.start()], fold(word[0])
        offered = (n for n in range(len(word[0])) if meant in map(fold, aid.words(before, word[0][:n])))
        tally.update(words=1, unaided=len(word[0]) + 1, keys=next(offered, len(word[0])) + 1)
        phrase = WORD.findall(fold(aid.phrase(before))) if at >= covered and before.endswith(" ") else []
        if len(phrase) > 1:
            is_right = phrase == [fold(other[0]) for other in words[at : at + len(phrase)]]
            covered = at + len(phrase) * is_right
            tally.update(phrases=1, right=int(is_right), covered=len(phrase) * is_right)


def type_text(aid: Aid, paragraphs: list[str], remembered: int) -> Counter[str]:
    """Types a text's last words. Each paragraph is remembered once it is typed, as are some words before."""
    left = list(accumulate(len(WORD.findall(text)) for text in reversed(paragraphs)))[::-1]
    tally = Counter[str]()
    for text, words in zip(paragraphs, left, strict=True):
        if words <= TYPED:
            type_paragraph(aid, text, tally)
        if words <= TYPED + remembered:
            aid.remember(text)
    return tally


def saved(tally: Counter[str]) -> float:
    return 1 - tally["keys"] / tally["unaided"]


def plot(lines: dict[str, list[tuple[int, float]]]) -> str:
    """Keystrokes saved over the size of the history, on a logarithmic axis that starts with an empty one."""

    def x(words: int) -> float:
        return 70 + 130 * math.log10(max(words, 200) / 200)

    def y(share: float) -> float:
        return 290 - 900 * (share - 0.35)

    ticks = {0: "0", 1000: "1,000", 10_000: "10,000", 100_000: "100,000"}
    parts = [f'<text x="{x(n):.0f}" y="310" text-anchor="middle">{label}</text>' for n, label in ticks.items()]
    for percent in range(35, 70, 5):
        parts.append(f'<path d="M70 {y(percent / 100):.0f}H500" stroke="#ddd"/>')
        parts.append(f'<text x="60" y="{y(percent / 100) + 4:.0f}" text-anchor="end">{percent}%</text>')
    colours = ("#1f83d0", "#8f8f8f", "#e0700a", "#12a077")
    for rank, ((name, points), colour) in enumerate(zip(lines.items(), colours, strict=True)):
        path = " ".join(f"{x(words):.0f},{y(share):.0f}" for words, share in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x(n):.0f}" cy="{y(share):.0f}" r="4" fill="{colour}"/>' for n, share in points]
        parts.append(f'<text x="515" y="{40 + 22 * rank}" fill="{colour}">{name}</text>')
    parts.append('<text x="285" y="335" text-anchor="middle">Words in the history when the typing starts</text>')
    parts.append('<text transform="translate(18 155) rotate(-90)" text-anchor="middle">Keystrokes saved</text>')
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 345" font-family="sans-serif" font-size="13">'
    return "\n".join([head, '<rect width="640" height="345" fill="#fff"/>', *parts, "</svg>\n"])


def with_a_history(bench: Bench) -> None:
    table("Typing", "Text", "History", "Keystrokes saved", "By Presage", "Phrases", "Right", "Words in those")
    lines: dict[str, list[tuple[int, float]]] = {}
    for name, sizes in SIZES.items():
        paragraphs = bench.lines(f"test/{name}.txt.zst")
        for size in sizes:
            with tempfile.TemporaryDirectory() as folder:
                with motjuste(bench, "--history", Path(folder, "history")) as aid:
                    own = type_text(aid, paragraphs, size)
                # Presage takes minutes for each size.
                peer = type_text(Presage(Path(folder)), paragraphs, size) if size == 20_000 else None
            for who, tally in (("motjuste", own), ("Presage", peer)):
                lines.setdefault(f"{name.title()}, {who}", []).extend([(size, saved(tally))] if tally else [])
            phrases = own["phrases"], f"{own['right'] / max(own['phrases'], 1):.0%}"
            shares = f"{saved(own):.3f}", f"{saved(peer):.3f}" if peer else ""
            row(name.title(), f"{size:,}", *shares, *phrases, f"{own['covered'] / own['words']:.1%}")
    (bench.work / "typing.svg").write_text(plot(lines), encoding="utf-8")


def cost(bench: Bench) -> None:
    table("A large history", "Words", "First answer", "Memory", "An answer", "Remembering a paragraph")
    paragraphs = bench.lines("en/standardebooks.txt.zst")
    totals = list(accumulate(len(text.split()) for text in paragraphs))
    later = [text for text, total in zip(paragraphs, totals, strict=True) if 1_000_000 < total <= 1_010_000]
    ends = [(text, word.start() + typed) for text in later for word in WORD.finditer(text) for typed in range(4)]
    requests, history = bench.work / "requests.jsonl", bench.work / "history.jsonl"
    requests.write_text("".join(json.dumps({"context": text[:end], "complete": True}) + "\n" for text, end in ends))
    for size in (0, 10_000, 1_000_000):
        history.unlink(missing_ok=True)
        flags: list[Argument] = ["--history", history] if size else []
        with motjuste(bench, *flags) as aid:
            started, count = time.perf_counter(), sum(total <= size for total in totals)
            for at, text in enumerate(paragraphs[:count]):
                started = time.perf_counter() if at == count - 100 else started
                aid.remember(text)
            remembering = f"{(time.perf_counter() - started) * 10:.2f} ms" if size else ""
        # Processor time is steadier than the clock's.
        start = sum(os.times()[2:4])
        first = run(bench.motjuste, "predict", *flags, "It was")
        opened = sum(os.times()[2:4])
        run(bench.motjuste, "predict", "--requests", *flags, stdin=requests)
        answer = (sum(os.times()[2:4]) - opened - (opened - start)) / len(ends)
        memory = f"{first.peak_bytes / 1e6:.0f} MB"
        row(f"{size:,}", f"{opened - start:.2f} s", memory, f"{answer * 1e6:.0f} µs", remembering)
