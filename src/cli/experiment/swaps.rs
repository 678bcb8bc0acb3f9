//! `motjuste experiment swaps`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use confusables::ConfusableSet;
use corpora::{Case, fold};
use experiments::scores::{Found, occurrences};
use motjuste::Model;
use rayon::prelude::*;
use serde::Serialize;

use super::scores::{check, paragraphs};
use crate::cli::args::{EncodingArg, FormatArg, ModelArg};
use crate::cli::output::{self, percent};

const CHOICES_A_SET: usize = 3000;
const SWAPS_A_WORD: usize = 100;

#[derive(clap::Args)]
pub struct Args {
    /// Text that the model has not learned from, one paragraph a line
    text: PathBuf,
    /// The confusable sets, one a line
    #[arg(long, value_name = "FILE")]
    sets: PathBuf,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(Serialize)]
struct Score {
    set: String,
    /// The share of the set's words that are chosen for their own blank.
    chosen: f64,
    /// The shares of swaps that get the right word as their first suggestion, and as a fix.
    found: f64,
    fixed: f64,
}

fn chosen(model: &Model, texts: &[String], members: &[String]) -> f64 {
    let (predictor, all) =
        (model.predictor().top(1).among(members), occurrences(texts, members, CHOICES_A_SET));
    let right = all.par_iter().filter(|(text, span)| {
        let answers = predictor.predict(&[&text[..span.start], "___", &text[span.end..]].concat());
        answers.first().is_some_and(|answer| fold(&answer.word) == fold(&text[span.clone()]))
    });
    right.count() as f64 / all.len() as f64
}

fn score(model: &Model, texts: &[String], members: &[String]) -> Result<Option<Score>> {
    let (mut swapped, mut answers) = (Vec::new(), Vec::new());
    for member in members {
        let others = members.iter().filter(|other| *other != member).cycle();
        for ((text, span), other) in
            occurrences(texts, std::slice::from_ref(member), SWAPS_A_WORD).into_iter().zip(others)
        {
            let rules = &model.internals().language.orthography;
            // A capital that the word always has, as `I` does, is not handed on.
            let lexicon = &model.internals().language.lexicon;
            let case = Some(Case::of(&text[span.clone()]))
                .filter(|_| lexicon.usual_form(member) != text[span.clone()]);
            let wrong = rules.apply(case.unwrap_or_default(), &lexicon.usual_form(other));
            swapped.push([&text[..span.start], &wrong, &text[span.end..]].concat());
            answers.push((span.start, member));
        }
    }
    let findings = check(&model.checker(), &swapped)?;
    let hits = findings.iter().zip(&answers).filter_map(|(findings, (start, right))| {
        findings.iter().find(|one| {
            one.span.start == *start && one.suggestion.as_deref().map(fold).as_ref() == Some(right)
        })
    });
    let hits: Vec<&Found> = hits.collect();
    Ok((!answers.is_empty()).then(|| Score {
        set: members.join("/"),
        chosen: chosen(model, texts, members),
        found: hits.len() as f64 / answers.len() as f64,
        fixed: hits.iter().filter(|hit| hit.is_fix).count() as f64 / answers.len() as f64,
    }))
}

pub fn run(args: Args) -> Result<()> {
    let (model, texts) = (args.model.open()?, paragraphs(&args.text, args.encoding.encoding)?);
    let (mut scores, mut out) = (Vec::new(), output::stdout());
    for set in ConfusableSet::read(&args.sets, args.encoding.encoding)? {
        scores.extend(score(&model, &texts, &set.members)?);
    }
    let mean = |part: fn(&Score) -> f64| scores.iter().map(part).sum::<f64>() / scores.len() as f64;
    let all = Score {
        set: "mean".into(),
        chosen: mean(|one| one.chosen),
        found: mean(|one| one.found),
        fixed: mean(|one| one.fixed),
    };
    scores.push(all);
    if args.format.is_json() {
        scores.iter().try_for_each(|score| output::json(&mut out, score))?;
    } else {
        let rows = scores
            .into_iter()
            .map(|one| vec![one.set, percent(one.chosen), percent(one.found), percent(one.fixed)]);
        output::table(&mut out, &["set", "right choice", "swaps found", "swaps fixed"], rows)?;
    }
    Ok(out.flush()?)
}
