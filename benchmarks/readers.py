#!/usr/bin/env python3
"""Holds the readers to each format's own tool, on real files.

usage: readers.py rst|latex|asciidoc FILE...
       readers.py source FOLDER [LANGUAGE...]
       readers.py growth MOTJUSTE FILE...

Documents need docutils, pandoc or asciidoctor. Their words are compared as bags, file by file: a word
of a literal block counts as read where motjuste has it more often than the tool's prose does.

Source code needs `tree-sitter-language-pack<1`, and `pglast` for SQL. Of each language in the folder,
up to 1,000 distinct files are taken, less those in which the parser finds an error. A language passes
if it has 100 files, no word outside the parser's comments may be fixed, and 99% of the parser's comments are found.

`growth` repeats each file to one megabyte and to ten, and compares the time and memory of a check.

The manual's figures for source code are from these packages, in which Nix, Vue and YAML have few
comments, and all the SQL is PostgreSQL's:

Debian 12, sources: elixir-lang, git, guava-libraries, haskell-lens, keepass2, nix, pandoc, postgresql-15,
    r-cran-ggplot2, r-cran-shiny, scala
Debian 12: golang-1.19-src, libabsl-dev, libeigen3-dev, libruby3.1, luarocks, neovim-runtime, nmap-common,
    perl-modules-5.36, php-symfony-console, php-twig, prosody, ruby-actionview, ruby-activerecord, wordpress
npm: @salesforce/design-system-react, bootstrap, carbon-components-svelte, element-ui, eslint, expo-av,
    expo-camera, expo-image, expo-modules-core, expo-updates, flowbite-svelte, primevue, ra-ui-materialui,
    react-native, rxjs
PyPI: ansible-core, ziglang; conda-forge: dart-sdk, julia; crates.io: this project's dependencies and others
"""

import bisect
import functools
import hashlib
import html
import importlib
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import ROOT, row, run, table

# The text of a document's paragraphs, of its literal blocks, and all else that it shows.
Parts = tuple[list[str], list[str], list[str]]

Span = tuple[int, int]

# Each language's extensions, with the name of the grammar where that differs.
LANGUAGES = {
    "c": "c", "cpp": "cc cpp hpp", "csharp": "cs", "css": "css scss:scss", "dart": "dart", "elixir": "ex exs",
    "go": "go", "haskell": "hs", "java": "java", "javascript": "js mjs jsx", "julia": "jl", "kotlin": "kt kts",
    "lua": "lua", "nix": "nix", "perl": "pl pm", "php": "php", "python": "py", "r": "R r", "ruby": "rb", "rust": "rs",
    "scala": "scala", "shell": "sh:bash bash:bash", "sql": "sql", "svelte": "svelte", "swift": "swift", "toml": "toml",
    "typescript": "ts tsx:tsx", "vue": "vue", "yaml": "yml yaml", "zig": "zig",
}  # fmt: skip
MOST_FILES, MOST_BYTES = 1000, 200_000
FIRST_LETTER = re.compile(rb"(?!#!)\W*\w")

SPHINX_CODE = {"code-block", "doctest", "literalinclude", "productionlist", "sourcecode", "testcode", "testoutput"}
SPHINX_HIDDEN = {"index", "highlight", "toctree", "testsetup", "testcleanup"}


@dataclass
class Reading:
    """What motjuste makes of a file. Each word has its span, and the reader's doubt if there is one."""

    comments: list[Span]
    words: list[tuple[int, int, str | None]]
    unclosed: list[int]


@functools.cache
def reader() -> subprocess.Popen[str]:
    command = ["cargo", "run", "--quiet", "--package=motjuste-corpora", "--example=read"]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def read(path: Path) -> Reading:
    process = reader()
    assert process.stdin and process.stdout
    print(path.resolve(), file=process.stdin, flush=True)
    return Reading(**json.loads(process.stdout.readline()))


def bag(texts: list[str]) -> Counter[str]:
    return Counter(re.findall(r"[a-z]{2,}", " ".join(texts).lower()))


def output(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, check=False).stdout.decode(errors="replace")


def by_docutils(path: Path) -> Parts:
    """Sphinx's own directives are taken to hold prose, unless they are known to hold code."""
    core, nodes, rst = (importlib.import_module(f"docutils.{name}") for name in ("core", "nodes", "parsers.rst"))
    text = path.read_text(encoding="utf-8")

    def run(directive: Any) -> list[Any]:
        if directive.name in SPHINX_CODE:
            return [nodes.literal_block(text="\n".join(directive.content))]
        body = nodes.container()
        if directive.name not in SPHINX_HIDDEN:
            directive.state.nested_parse(directive.content, directive.content_offset, body)
        return [body, nodes.inline(text=" ".join(directive.arguments))]

    members = {"has_content": True, "optional_arguments": 1, "final_argument_whitespace": True, "run": run}
    for name in set(re.findall(r"\.\. ([\w:-]+)::", text)):
        if name == "class" or name in SPHINX_CODE or name.lower() not in rst.directives._directive_registry:
            rst.directives.register_directive(name.lower(), type("Sphinx", (rst.Directive,), members))
    for name in set(re.findall(r":([\w:-]+):`", text)):
        rst.roles.register_generic_role(name, nodes.literal)
    settings = {"report_level": 5, "halt_level": 5, "file_insertion_enabled": False}
    parts: Parts = [], [], []
    for node in core.publish_doctree(text, settings_overrides=settings).findall(nodes.Text):
        above, parent = set(), node.parent
        while parent is not None:
            above.add(parent.tagname)
            parent = parent.parent
        if not above & {"system_message", "comment"}:
            is_prose = above & {"paragraph", "title", "term"} and not above & {"literal", "title_reference"}
            parts[1 if above & {"literal_block", "doctest_block"} else 0 if is_prose else 2].append(str(node))
    return parts


def by_pandoc(path: Path) -> Parts:
    parts: Parts = [], [], []

    def walk(node: Any) -> None:
        if isinstance(node, list):
            for child in node:
                walk(child)
        elif isinstance(node, dict):
            if node.get("t") == "Str":
                parts[0].append(node["c"])
            elif node.get("t") in ("CodeBlock", "Code"):
                parts[1 if node["t"] == "CodeBlock" else 2].append(node["c"][1])
            else:
                walk(list(node.values()))

    walk(json.loads(output("timeout", "20", "pandoc", "--from=latex", "--to=json", path) or "[]"))
    return parts


def by_asciidoctor(path: Path) -> Parts:
    page = output("asciidoctor", "--embedded", "--safe-mode=secure", "--out-file=-", path)
    blocks = re.findall(r"<pre.*?</pre>", page, flags=re.DOTALL)
    rest = re.sub(r"<(pre|code)\b.*?</\1>", " ", page, flags=re.DOTALL)
    paragraphs = re.findall(r"<p\b.*?</p>", rest, flags=re.DOTALL)
    others = [re.sub(r"<p\b.*?</p>", " ", rest, flags=re.DOTALL)]
    prose, literal, other = (
        [html.unescape(re.sub("<[^>]*>", "", text)) for text in part] for part in (paragraphs, blocks, others)
    )
    return prose, literal, other


def documents(markup: str, paths: list[Path]) -> None:
    tools = {"rst": (by_docutils, "rst"), "latex": (by_pandoc, "tex"), "asciidoc": (by_asciidoctor, "adoc")}
    tool, extension = tools[markup]
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"document.{extension}")
        for path in paths:
            source = path.read_text(encoding="utf-8", errors="replace").encode()
            copy.write_bytes(source)
            prose, literal, other = map(bag, tool(copy))
            if prose:
                words = [(source[start:end].decode(), doubt) for start, end, doubt in read(copy).words]
                ours, fixable = bag([word for word, _ in words]), bag([word for word, doubt in words if not doubt])
                totals.update(files=1, prose=prose.total(), literal=literal.total())
                for name, found in ("read", ours), ("fixable", fixable):
                    totals[name] += (found & prose).total()
                    totals[f"{name} literal"] += ((found - prose - other) & literal).total()
    print(f"{totals['files']} files, {totals['prose']:,} words of prose, {totals['literal']:,} in literal blocks")
    for name in "read", "fixable":
        prose_share, literal_share = totals[name] / totals["prose"], totals[f"{name} literal"] / totals["literal"]
        print(f"{name}: {prose_share:.1%} of the prose, {literal_share:.2%} of the literal blocks")


@dataclass
class Parsed:
    comments: list[Span]
    # Strings that document, which motjuste may read but need not.
    docstrings: list[Span]


def is_docstring(grammar: str, node: Any) -> bool:
    if grammar == "python" and node.type == "string":
        statement = node.parent if node.parent.type == "expression_statement" else node
        return statement.parent.type in ("module", "block")
    if grammar == "elixir" and node.type in ("string", "sigil"):
        return bool(re.match(rb"(module|type)?doc\b", node.parent.parent.text[:10]) if node.parent.parent else False)
    if grammar == "julia" and node.type == "string_literal":
        return node.parent.type in ("source_file", "module_definition", "block", "compound_statement")
    return grammar == "perl" and node.type in ("pod", "data_section")


def by_tree_sitter(grammar: str, source: bytes, offset: int = 0) -> Parsed | None:
    if grammar in ("csharp", "haskell"):
        # These grammars parse only one branch of a condition, so both are made plain code.
        source = re.sub(rb"(?m)^[ \t]*#\s*(if|el|endif)[^/\n]*", lambda line: b" " * len(line[0]), source)
    root = importlib.import_module("tree_sitter_language_pack").get_parser(grammar).parse(source).root_node
    if root.has_error:
        return None
    parsed, nodes = Parsed([], []), [root]
    while nodes:
        node = nodes.pop()
        span = offset + node.start_byte, offset + node.end_byte
        if node.is_named and (node.type.endswith("comment") or node.type == "haddock"):
            parsed.comments.append(span)
        elif is_docstring(grammar, node):
            parsed.docstrings.append(span)
        elif node.type == "raw_text" and node.parent.type in ("script_element", "style_element"):
            inner = by_tree_sitter("scss" if node.parent.type == "style_element" else "tsx", node.text, span[0])
            if not inner:
                return None
            parsed.comments += inner.comments
        else:
            # These grammars do not parse the rest of a `#define`, which may end with a comment.
            if node.type == "preproc_arg" and (last := re.match(rb'(?:[^"]|"[^"]*")*?(/[/*].*)', node.text, re.DOTALL)):
                parsed.docstrings.append((span[0] + last.start(1), span[1]))
            nodes += node.children
    return parsed


def by_postgres(source: bytes) -> Parsed | None:
    parser, text = importlib.import_module("pglast.parser"), source.decode()
    try:
        tokens = parser.scan(text)
    except parser.ParseError:
        return None
    places = [(token.start, token.end + 1) for token in tokens if token.name.endswith("_COMMENT")]
    return Parsed([(len(text[:start].encode()), len(text[:end].encode())) for start, end in places], [])


def samples(language: str, files: list[Path]) -> Iterator[tuple[Path, bytes, Parsed]]:
    """The files are ordered by a hash of their contents, so that every package gets its share."""
    named = (entry.partition(":") for entry in LANGUAGES[language].split())
    grammars = {f".{extension}": grammar or language for extension, _, grammar in named}
    own = (path for path in files if path.suffix in grammars and path.stat().st_size < MOST_BYTES)
    distinct = {hashlib.sha256(path.read_bytes()).digest(): path for path in own}
    for _, path in sorted(distinct.items())[:MOST_FILES]:
        source = path.read_bytes()
        if source.decode(errors="replace").encode() == source:
            parsed = by_postgres(source) if language == "sql" else by_tree_sitter(grammars[path.suffix], source)
            if parsed:
                yield path, source, parsed


def covers(spans: list[Span], at: int) -> bool:
    before = bisect.bisect_right(spans, at, key=lambda span: span[0])
    return before > 0 and at < spans[before - 1][1]


def source_code(folder: Path, languages: list[str]) -> None:
    """Prints a row for each language, and names the first disagreement in each file on standard error."""
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    headings = "Files", "Comments", "Found", "Words read", "Fixable", "Outside comments", "Of those, fixable", "Passes"
    table("The lexer beside real parsers", "Language", *headings)
    for language in languages:
        totals: Counter[str] = Counter()
        for path, source, parsed in samples(language, files):
            ours, allowed = read(path), sorted(parsed.comments + parsed.docstrings)
            firsts = (FIRST_LETTER.match(source, start, end) for start, end in parsed.comments)
            worded = [first.end() - 1 for first in firsts if first]
            missed = [at for at in worded if not covers(ours.comments, at)]
            # A language that has not passed yet is judged as if it had.
            fixable = {start for start, _, doubt in ours.words if doubt in (None, "UnprovenLanguage")}
            outside = {start for start, _, _ in ours.words if not covers(allowed, start)}
            faults = {"missed": missed, "outside": outside, "damage": outside & fixable, "unclosed": ours.unclosed}
            totals.update(files=1, comments=len(worded), words=len(ours.words), fixable=len(fixable))
            for name, places in faults.items():
                totals[name] += len(places)
                if places:
                    line = source.count(b"\n", 0, min(places)) + 1
                    print(f"{path}:{line}: {name} ({len(places)})", file=sys.stderr)
        found = 1 - totals["missed"] / max(totals["comments"], 1)
        passes = totals["files"] >= 100 and found >= 0.99 and totals["damage"] == 0
        counts = {name: f"{totals[name]:,}" for name in ("files", "comments", "words", "outside", "damage")}
        row(
            *(language, counts["files"], counts["comments"], f"{found:.2%}", counts["words"]),
            *(f"{totals['fixable'] / max(totals['words'], 1):.0%}", counts["outside"], counts["damage"]),
            "yes" if passes else "no",
        )


def growth(motjuste: str, paths: list[Path]) -> None:
    table("A check at ten times the size", "File", "1 MB", "10 MB", "Time", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        for path in paths:
            copy, source, runs = Path(folder, path.name), path.read_bytes() + b"\n", []
            for size in 1_000_000, 10_000_000:
                copy.write_bytes((source * (size // len(source) + 1))[:size].rpartition(b"\n")[0])
                runs.append(run(motjuste, "check", "--threads=1", "--format=short", copy))
            small, large = runs
            ratios = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
            row(path.name, small, large, *(f"{ratio:.1f} ×" for ratio in ratios))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["source", folder, *languages] if set(languages) <= LANGUAGES.keys():
            source_code(Path(folder), languages or list(LANGUAGES))
        case ["rst" | "latex" | "asciidoc" as markup, *paths] if paths:
            documents(markup, [Path(path) for path in paths])
        case ["growth", motjuste, *paths] if paths:
            growth(motjuste, [Path(path) for path in paths])
        case _:
            sys.exit(__doc__)
