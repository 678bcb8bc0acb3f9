"""Ours and other checkers, each as a function from texts to findings for `motjuste experiment --findings`."""

import importlib
import json
import re
import resource
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from harness import Bench, run

Found = dict[str, Any]
Peer = Callable[[Bench, list[str]], Iterator[Found]]

# Spelling checkers know no markup, so code and addresses are kept from them.
WORD = re.compile(r"`[^`]*`|\S*[/_@\d]\S*|([^\W\d_]+(?:['’][^\W\d_]+)*)")
OF_SPELLING = {"non-word", "split", "merge"}
ADVICE = {"Enhancement", "Formatting", "Readability", "Style"}


def found(text: int, start: int, end: int, suggestion: str | None, in_context: bool = False) -> Found:
    return {"text": text, "start": start, "end": end, "suggestion": suggestion, "in_context": in_context}


def motjuste(*flags: str, is_each_alone: bool = False) -> Peer:
    """Checks the texts as the paragraphs of one file, or each as a file of its own."""

    def check(bench: Bench, texts: list[str]) -> Iterator[Found]:
        with tempfile.TemporaryDirectory() as folder:
            for index, text in enumerate(texts if is_each_alone else ["\n\n".join(texts)]):
                Path(folder, f"{index}.txt").write_text(text + "\n", encoding="utf-8")
            findings = run(bench.motjuste, "check", "--format=json", *flags, folder).json()
        for one in findings:
            index, in_context = int(Path(one["path"]).stem) + one["line"] // 2, one["kind"] not in OF_SPELLING
            place = found(index, one["column"] - 1, one["end_column"] - 1, one["suggestions"][0], in_context)
            yield place | {"confidence": one["confidence"]}

    return check


def typos(bench: Bench, texts: list[str]) -> Iterator[Found]:
    path = bench.work / "lines.txt"
    path.write_text("\n".join(texts) + "\n", encoding="utf-8")
    # Its status is 2 where it has findings.
    script = 'typos --isolated --format json "$0" || [ $? = 2 ] || exit 2'
    for typo in run("sh", "-c", script, path).json():
        text = texts[typo["line_num"] - 1]
        start = len(text.encode()[: typo["byte_offset"]].decode())
        yield found(typo["line_num"] - 1, start, start + len(typo["typo"]), next(iter(typo["corrections"]), None))


def ispell(*command: str) -> Peer:
    """Asks about each distinct word once. Nearly all its time goes into suggestions."""

    def check(bench: Bench, texts: list[str]) -> Iterator[Found]:
        words = [(index, match) for index, text in enumerate(texts) for match in WORD.finditer(text) if match[1]]
        path = bench.work / "words.txt"
        path.write_text("".join(sorted({f"^{match[1]}\n" for _, match in words})), encoding="utf-8")
        replies = run(*command, stdin=path).output
        corrections = dict(re.findall(r"^[&#] (\S+) [\d ]+:? ?([^,\n]*)", replies, flags=re.MULTILINE))
        for index, match in words:
            if match[1] in corrections:
                yield found(index, match.start(), match.end(), corrections[match[1]] or None)

    return check


def harper(_: Bench, texts: list[str]) -> Iterator[Found]:
    """With its rules of grammar, and without its advice on style."""
    module = importlib.import_module("harper")
    linter = module.Linter()
    for index, text in enumerate(texts):
        for lint in linter.lint(text, language=module.Language.MARKDOWN):
            if lint.lint_kind not in ADVICE:
                first = lint.suggestions[0] if lint.suggestions else None
                kept = lint.problem_text if first and first.kind == "InsertAfter" else ""
                suggestion = kept + (first.replacement_text or "") if first else None
                yield found(index, lint.span.start, lint.span.end, suggestion, lint.lint_kind != "Spelling")


PEERS: dict[str, Peer] = {
    "Harper": harper,
    "typos": typos,
    "Aspell": ispell("aspell", "-a", "--lang=en_US", "--encoding=utf-8"),
    "Hunspell": ispell("hunspell", "-a", "-d", "en_US", "-i", "utf-8"),
}


def timed(bench: Bench, peer: Peer, texts: list[str]) -> tuple[list[Found], float]:
    """A peer's findings, and the processor time of its own program. Harper runs within this one."""
    whose = resource.RUSAGE_SELF if peer is harper else resource.RUSAGE_CHILDREN
    before, findings, after = resource.getrusage(whose), list(peer(bench, texts)), resource.getrusage(whose)
    return findings, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def flags(bench: Bench, peer: Peer, texts: list[str]) -> list[str]:
    """Runs a peer, and gives the flag that has its findings scored."""
    path = bench.work / "findings.jsonl"
    path.write_text("".join(json.dumps(one) + "\n" for one in peer(bench, texts)), encoding="utf-8")
    return [f"--findings={path}"]
