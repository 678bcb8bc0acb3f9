#!/usr/bin/env python3
"""Prints some scores that `transformers` gives, which the tests hold this crate to.

usage: reference.py > reference.jsonl
"""

import json

import torch  # type: ignore[import-not-found]
from transformers import AutoModelForCausalLM, AutoModelForMaskedLM, AutoTokenizer  # type: ignore[import-not-found]

CAUSAL = "HuggingFaceTB/SmolLM2-135M@93efa2f097d58c2a74874c7e644dbc9b0cee75a2"
MASKED = "distilbert/distilroberta-base@fb53ab8802853c8e4fbdbcd0529f21fc6f459b2b"
# The text before, two ways to go on, and the text after.
CASES = [
    ("This one is much better", " then", " than", " the last one."),
    ("They are spreading the", " word", " world", " about the new release."),
    ("You will", " recieve", " receive", " a letter from the café."),
    ("The fault can", " detected", " be detected", " at run time."),
]


def report(pinned: str) -> str:
    name, revision = pinned.split("@")
    tokenizer = AutoTokenizer.from_pretrained(name, revision=revision)
    kind = AutoModelForCausalLM if pinned == CAUSAL else AutoModelForMaskedLM
    model = kind.from_pretrained(name, revision=revision, dtype=torch.float32).eval()

    def score(tokens: list[int], at: int, token: int) -> float:
        return round(float(model(torch.tensor([tokens])).logits[0, at].log_softmax(-1)[token].item()), 3)

    def scores(before: str, words: str, after: str) -> list[float]:
        if pinned == CAUSAL:
            start, tokens = (tokenizer("\n" + text).input_ids for text in (before, before + words + after))
            return [score(tokens[:at], -1, tokens[at]) for at in range(len(start), len(tokens))]
        tokens, mask = tokenizer(before + words + after).input_ids, [tokenizer.mask_token_id]
        first, end = (len(tokenizer(text).input_ids) - 1 for text in (before, before + words))
        return [score(tokens[:at] + mask * (end - at) + tokens[end:], at, tokens[at]) for at in range(first, end)]

    cases = [
        ([before + words + after for words in ways], [scores(before, words, after) for words in ways])
        for before, *ways, after in CASES
    ]
    return json.dumps([pinned, cases], ensure_ascii=False)


if __name__ == "__main__":
    print(report(CAUSAL), report(MASKED), sep="\n")
