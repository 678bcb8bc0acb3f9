//! `motjuste experiment swaps`.

use std::path::PathBuf;

use anyhow::Result;
use confusables::ConfusableSet;
use experiments::swaps::{Score, Swaps};
use motjuste::Model;

use super::scores::{check, paragraphs};
use crate::cli::args::{EncodingArg, FormatArg, ModelArg};
use crate::cli::output::{self, percent};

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

fn score(model: &Model, texts: &[String], members: &[String]) -> Result<Option<Score>> {
    let swaps = Swaps::plant(&model.internals().language, texts, members);
    let predictor = model.predictor().top(1).among(members);
    let choose = |context: &str| predictor.predict(context).pop().map(|answer| answer.word);
    Ok(swaps.score(&check(&model.checker(), &swaps.texts)?, choose))
}

pub fn run(args: Args) -> Result<()> {
    let (model, texts) = (args.model.open()?, paragraphs(&args.text, args.encoding.encoding)?);
    let mut scores = Vec::new();
    for set in ConfusableSet::read(&args.sets, args.encoding.encoding)? {
        scores.extend(score(&model, &texts, &set.members)?);
    }
    scores.push(Score::mean(&scores));
    let row = |one: &Score| {
        vec![one.set.clone(), percent(one.chosen), percent(one.found), percent(one.fixed)]
    };
    let headings = ["set", "right choice", "swaps found", "swaps fixed"];
    args.format.print(&scores, |out| output::table(out, &headings, scores.iter().map(row)))
}
