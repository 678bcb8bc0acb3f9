//! `motjuste sets compare`.

use std::io::Write;

use anyhow::{Result, ensure};
use confusables::profile::Profile;
use experiments::substitution::{Relation, compare, typical};
use serde_json::json;

use super::contexts::{CorpusArg, folded};
use crate::cli::args::FormatArg;
use crate::cli::output::{self, count};

#[derive(clap::Args)]
pub struct Args {
    /// A word, or a phrase in quotes
    a: String,
    /// Another
    b: String,
    #[command(flatten)]
    corpus: CorpusArg,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    const CONTEXTS: usize = 6;
    const LEAST_TO_TRUST: usize = 200;
    let (words, corpus, mut out) =
        ([folded(&args.a), folded(&args.b)], args.corpus.read()?, output::stdout());
    let profiles = Profile::of(&corpus, &words);
    for (word, profile) in words.iter().zip(&profiles) {
        ensure!(
            profile.occurrences > 0,
            "{}: {word:?} never occurs",
            args.corpus.corpus[0].display()
        );
        if profile.occurrences < LEAST_TO_TRUST {
            output::warning(&format!(
                "{word:?} occurs only {} times, so D is too high",
                profile.occurrences
            ));
        }
    }
    let comparison = compare(&profiles[0], &profiles[1]);
    let typical = [0, 1].map(|own| typical(&profiles[own], &profiles[1 - own], &corpus, CONTEXTS));
    if args.format.is_json() {
        let record = json!({
            "words": words,
            "occurrences": [profiles[0].occurrences, profiles[1].occurrences],
            "divergence": comparison.divergence,
            "variance": comparison.variance,
            "relation": comparison.relation(),
            "contexts": typical,
        });
        output::json(&mut out, &record)?;
        return Ok(out.flush()?);
    }
    let row = |own: usize| {
        let [divergence, variance] = [comparison.divergence, comparison.variance]
            .map(|measure| format!("{:.2}", measure[own]));
        vec![
            words[own].clone(),
            count(profiles[own].occurrences),
            divergence,
            variance,
            typical[own].join(" | "),
        ]
    };
    output::table(
        &mut out,
        &["word", "occurrences", "D to other", "V to other", "typical contexts"],
        [row(0), row(1)],
    )?;
    let [a, b] = &words;
    let verdict = match comparison.relation() {
        Relation::Synonyms => "They are synonyms: as a set they would raise false alarms.".into(),
        Relation::FirstIsSpecialCase => format!("{a:?} is a special case of {b:?}."),
        Relation::SecondIsSpecialCase => format!("{b:?} is a special case of {a:?}."),
        Relation::Contingent => "They are interchangeable in some contexts.".into(),
        Relation::Exclusive => {
            "They are never interchangeable: they would make a good set.".to_owned()
        }
    };
    writeln!(out, "\n{verdict}")?;
    Ok(out.flush()?)
}
