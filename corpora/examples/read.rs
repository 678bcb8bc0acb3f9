//! Prints what the readers make of some files, for `benchmarks/readers.py`.
//!
//! It takes a path on each line of standard input, and answers each with a line of JSON. That has
//! the byte spans of the comments, and of the words that are and are not vouched for.

use std::io::{self, Write};

use motjuste_corpora::{Kind, Markup, Prose, Tokenizer};
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut out = io::stdout().lock();
    for path in io::stdin().lines() {
        let path = path?;
        let source = std::fs::read_to_string(&path)?;
        let prose = Prose::new(&source, Markup::detect(&path, &source).unwrap_or_default())?;
        let comments: Vec<_> =
            prose.notes.comments.iter().map(|span| [span.start, span.end]).collect();
        let words =
            Tokenizer::Unicode.tokens(prose.text()).filter(|token| token.kind == Kind::Word);
        let words: Vec<_> = words
            .map(|word| {
                let (source, doubt) =
                    (prose.source(word.span.clone()), prose.vouch(word.span).err());
                (source.start, source.end, doubt.map(|doubt| format!("{doubt:?}")))
            })
            .collect();
        let unclosed = &prose.notes.unclosed;
        writeln!(out, "{}", json!({ "comments": comments, "words": words, "unclosed": unclosed }))?;
    }
    Ok(())
}
