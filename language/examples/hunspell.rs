//! Prints the words on standard input that a Hunspell dictionary lacks, for `benchmarks/quality.py`.

use std::io::{self, Write};
use std::path::PathBuf;

use corpora::{Orthography, Tokenizer};
use motjuste_language::Hunspell;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).ok_or("name a .dic file")?);
    let dictionary = Hunspell::read(&path)?.ok_or("it has no .aff file beside it")?;
    let tag = path.file_stem().and_then(|name| name.to_str());
    let (rules, mut out) = (Orthography::new(Tokenizer::Unicode, tag), io::stdout().lock());
    for word in io::stdin().lines() {
        let word = word?;
        if !dictionary.has(&rules.fold(&word), &rules) {
            writeln!(out, "{word}")?;
        }
    }
    Ok(())
}
