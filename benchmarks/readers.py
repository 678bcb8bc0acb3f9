#!/usr/bin/env python3
"""Holds the readers of markup to each format's own tool, on a folder of real documents.

usage: readers.py MOTJUSTE rst|latex|asciidoc FILE...

It needs docutils, pandoc or asciidoctor. Words are compared as bags, file by file: a word of a
literal block counts as read where motjuste has it more often than the tool's prose does.
"""

import html
import importlib
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

# The text of a document's paragraphs, of its literal blocks, and all else that it shows.
Parts = tuple[list[str], list[str], list[str]]

SPHINX_CODE = {"code-block", "doctest", "literalinclude", "productionlist", "sourcecode", "testcode", "testoutput"}
SPHINX_HIDDEN = {"index", "highlight", "toctree", "testsetup", "testcleanup"}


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


def main(motjuste: str, markup: str, paths: list[Path]) -> None:
    tools = {"rst": (by_docutils, "rst"), "latex": (by_pandoc, "tex"), "asciidoc": (by_asciidoctor, "adoc")}
    tool, extension = tools[markup]
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"document.{extension}")
        for path in paths:
            copy.write_bytes(path.read_bytes())
            prose, literal, other = map(bag, tool(copy))
            if prose:
                lines = output(motjuste, "corpus", "plant", "--noise=0", copy).split("\n")
                ours = bag([json.loads(line)["text"] for line in lines if line])
                read, leaked = ours & prose, (ours - prose - other) & literal
                totals.update(files=1, prose=prose.total(), literal=literal.total())
                totals.update(read=read.total(), leaked=leaked.total())
    print(f"{totals['files']} files: read {totals['read'] / totals['prose']:.1%} of {totals['prose']:,} words of prose")
    print(f"and {totals['leaked'] / totals['literal']:.2%} of {totals['literal']:,} in literal blocks")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2], [Path(path) for path in sys.argv[3:]])
